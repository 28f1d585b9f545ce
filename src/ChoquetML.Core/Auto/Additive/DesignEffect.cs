using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Additive;

/// <summary>
/// Kish's design effect (1965). Rows of a group that are alike in features and labels are fewer observations than they seem, so
/// their weights are divided by it.
/// </summary>
internal static class DesignEffect
{
    public static Sample Apply(Sample sample, double[][] targets)
    {
        if (sample.Groups is null)
        {
            return sample;
        }

        var groups = Grouping.OfEqual(sample.Count, row => sample.Groups[row], (x, y) => sample.Groups[x] == sample.Groups[y]);
        double likeness =
            targets.Average(values => Likeness(values, groups)) * sample.Levels.Average(levels => Likeness(levels, groups));
        return sample with
        {
            Weights =
            [
                .. sample.Weights.Select((weight, row) => weight / (1 + ((groups.Size(groups.GroupOf[row]) - 1) * likeness))),
            ],
        };
    }

    /// <summary>The intraclass correlation: 1 less the variance within groups over the variance of all rows.</summary>
    private static double Likeness(double[] values, Grouping groups)
    {
        double[] known = Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);
        double within = Enumerable.Range(0, groups.Count).Sum(group => SumOfSquares(Rows.Take(known, groups[group].ToArray())));
        double total = SumOfSquares(known);
        if (total == 0 || groups.Count == known.Length)
        {
            return 0;
        }

        return Math.Max(0, 1 - (within / (known.Length - groups.Count) / (total / (known.Length - 1))));
    }

    private static double SumOfSquares(double[] values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean));
    }
}
