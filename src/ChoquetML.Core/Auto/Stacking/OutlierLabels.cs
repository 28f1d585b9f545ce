using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Auto.Learners;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>
/// Outlier detection for numeric labels that would rule a squared loss: one or two that a wide gap cuts off from the rest.
/// More of them are a rare event, such as large claims, and count towards the mean like any long tail.
/// </summary>
internal static class OutlierLabels
{
    /// <summary>The example weight that an outlier keeps: it is still a neighbour, but does not move the fit.</summary>
    public const double Weight = VoteRule.LeastWeight;

    private const double ShareOfTail = 0.05;

    // In a short table, even two such labels are a share of the rows that a real event could have.
    private const int RowsForSecondMistake = 400;
    private const int FewestRows = 10;
    private const int FewestDistinctValues = 3;

    // In ranges of all the values inside the gap.
    private const double LeastGap = 3;
    private const double LeastGapOfResiduals = 1.5;

    /// <param name="labels">The label of each training row.</param>
    /// <param name="members">The training rows in each row of the sample.</param>
    public static int[] Find(double[] labels, Grouping members, Sample sample, FitJob job)
    {
        if (labels.Length < FewestRows || !sample.Varies)
        {
            return [];
        }

        return CutOff(labels, LeastGap) is [_, ..] far ? far : FarFromEffects(labels, members, sample, job);
    }

    public static Outcomes Downweighted(Outcomes outcomes, int[] rows)
    {
        double[] weights = [.. outcomes.Weights];
        Array.ForEach(rows, row => weights[row] = Weight);
        return outcomes with { Weights = weights };
    }

    /// <summary>A new fit judges earlier outliers afresh, since they may have been the first rows of a change.</summary>
    public static Outcomes Restored(Outcomes outcomes) =>
        outcomes with
        {
            Weights = Array.ConvertAll(outcomes.Weights, weight => weight == Weight ? 1 : weight),
        };

    /// <summary>A label can be within the range of the others, and still far from all that are like it.</summary>
    private static int[] FarFromEffects(double[] labels, Grouping members, Sample sample, FitJob job)
    {
        double[] means = [.. sample.Weights.Select((_, row) => Rows.Take(labels, members[row].ToArray()).Average())];
        var scale = LabelScale.Plain(sample, means);
        double[] targets = scale.Scores(means);
        double[] fits = new AdditiveModelFitter(sample, [targets], job.Unlogged()).FitNumber(targets, job.Execution).LeftOut;
        double[] residuals = [.. scale.Scores(labels).Select((score, row) => score - fits[members.GroupOf[row]])];
        return Array.FindAll(CutOff(residuals, LeastGapOfResiduals), row => Math.Abs(residuals[row]) > 1);
    }

    /// <summary>The few rows whose values lie beyond a wide gap, going outwards from the bulk.</summary>
    private static int[] CutOff(double[] values, double leastGap)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double[] distinct = [.. sorted.Where((value, place) => place == 0 || value > sorted[place - 1])];
        int tail = Math.Max(1, (int)(ShareOfTail * sorted.Length));
        int mostRows = values.Length < RowsForSecondMistake ? 1 : 2;
        int low = Array.BinarySearch(distinct, sorted[tail]);
        int high = Array.BinarySearch(distinct, sorted[^(tail + 1)]);
        while (true)
        {
            double gapBelow = low > 0 ? distinct[low] - distinct[low - 1] : double.PositiveInfinity;
            double gapAbove = high < distinct.Length - 1 ? distinct[high + 1] - distinct[high] : double.PositiveInfinity;
            double gap = Math.Min(gapBelow, gapAbove);

            // Where most labels are one value, such as 0, the others are what there is to predict.
            bool isBulk = high - low + 1 >= Math.Max(FewestDistinctValues, distinct.Length / 2);
            if (double.IsInfinity(gap) || (isBulk && gap > leastGap * (distinct[high] - distinct[low])))
            {
                int[] outside = Array.FindAll(Sorting.Identity(values.Length), row =>
                    values[row] < distinct[low] || values[row] > distinct[high]
                );
                if (outside.Length <= mostRows)
                {
                    return outside;
                }
            }

            (low, high) = gapBelow < gapAbove ? (low - 1, high) : (low, high + 1);
        }
    }
}
