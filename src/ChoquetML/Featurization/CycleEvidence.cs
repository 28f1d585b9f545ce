using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Featurization;

/// <summary>A test of whether a label differs around a cycle. An idle cycle would only add noise to every distance.</summary>
/// <param name="Statistic">Chi-squared if it does not; about the rows times the share of the label that is explained if it does.</param>
/// <param name="Freedom">The degrees of freedom.</param>
/// <param name="Rows">The number of rows.</param>
internal readonly record struct CycleEvidence(double Statistic, int Freedom, int Rows)
{
    private const double Significance = 0.01;

    // In a long table even an effect too small to repay its features is significant.
    private const double LeastShare = 0.01;

    /// <summary>The p-value.</summary>
    public double Chance => Freedom > 0 && Statistic > 0 ? 1 - ChiSquared.CDF(Freedom, Statistic) : 1;

    private bool IsStrong => Chance < Significance && Statistic - Freedom >= LeastShare * Rows;

    /// <param name="cycle">The cycle.</param>
    /// <param name="dates">The date of each of the rows.</param>
    /// <param name="labels">The label of each, or NaN.</param>
    /// <param name="areClasses">Whether the labels only name classes.</param>
    public static bool IsFound(Cycle cycle, double[] dates, double[] labels, bool areClasses)
    {
        int[] labelled = [.. Enumerable.Range(0, labels.Length).Where(place => !double.IsNaN(labels[place]))];
        double[] known = Array.ConvertAll(labelled, place => labels[place]);
        CycleEvidence Test(int count)
        {
            int[] stretches = Array.ConvertAll(labelled, place => cycle.StretchOf(dates[place], count));
            return areClasses ? Pearson(stretches, known) : KruskalWallis(stretches, known);
        }

        return labelled.Length > 1 && cycle.Divisions.Any(count => Test(count).IsStrong);
    }

    /// <summary>Pearson's chi-squared test that classes do not depend on groups.</summary>
    public static CycleEvidence Pearson(int[] groups, double[] classes)
    {
        var inGroup = Counts(groups);
        var inClass = Counts(classes);
        double sum = Counts(groups.Zip(classes))
            .Sum(cell => Math.Pow(cell.Value, 2) / inGroup[cell.Key.First] / inClass[cell.Key.Second]);
        return new(groups.Length * (sum - 1), (inGroup.Count - 1) * (inClass.Count - 1), groups.Length);
    }

    /// <summary>The Kruskal-Wallis test that numbers do not depend on groups.</summary>
    public static CycleEvidence KruskalWallis(int[] groups, double[] numbers)
    {
        double[] ranks = numbers.Ranks();
        double mean = ranks.Average();
        double total = ranks.Sum(rank => Math.Pow(rank - mean, 2));
        var byGroup = groups.Zip(ranks).ToLookup(row => row.First, row => row.Second);
        double between = byGroup.Sum(group => group.Count() * Math.Pow(group.Average() - mean, 2));
        return new((ranks.Length - 1) * between / total, byGroup.Count - 1, groups.Length);
    }

    private static Dictionary<T, int> Counts<T>(IEnumerable<T> items)
        where T : notnull => items.GroupBy(item => item).ToDictionary(same => same.Key, same => same.Count());
}
