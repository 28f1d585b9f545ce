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

    /// <summary>Makes the test of whether a label follows a cycle of some dates.</summary>
    /// <param name="dates">The date of each of the rows.</param>
    /// <param name="labels">The label of each, or NaN.</param>
    /// <param name="areClasses">Whether the labels only name classes.</param>
    public static Func<Cycle, bool> TestOf(double[] dates, double[] labels, bool areClasses)
    {
        int[] labelled = [.. Enumerable.Range(0, labels.Length).Where(place => !double.IsNaN(labels[place]))];
        double[] known = Array.ConvertAll(labelled, place => labels[place]);
        var ranks = new Lazy<double[]>(() => known.Ranks());
        CycleEvidence Test(Cycle cycle, int count)
        {
            int[] stretches = Array.ConvertAll(labelled, place => cycle.StretchOf(dates[place], count));
            return areClasses ? Pearson(stretches, known) : KruskalWallis(stretches, ranks.Value);
        }

        return cycle => labelled.Length > 1 && cycle.Divisions.Any(count => Test(cycle, count).IsStrong);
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

    /// <summary>The Kruskal-Wallis test that numbers, given by their ranks, do not depend on groups.</summary>
    public static CycleEvidence KruskalWallis(int[] groups, double[] ranks)
    {
        double mean = ranks.Average();
        double total = ranks.Sum(rank => Math.Pow(rank - mean, 2));
        var sizes = Counts(groups);
        double[] excess = new double[groups.Max() + 1];
        for (int row = 0; row < ranks.Length; row++)
        {
            excess[groups[row]] += ranks[row] - mean;
        }

        double between = sizes.Sum(group => Math.Pow(excess[group.Key], 2) / group.Value);
        return new((ranks.Length - 1) * between / total, sizes.Count - 1, groups.Length);
    }

    private static Dictionary<T, int> Counts<T>(IEnumerable<T> items)
        where T : notnull
    {
        var counts = new Dictionary<T, int>();
        foreach (var item in items)
        {
            counts[item] = counts.GetValueOrDefault(item) + 1;
        }

        return counts;
    }
}
