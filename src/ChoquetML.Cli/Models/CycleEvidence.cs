using ChoquetML.Cli.Input.Tables;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Models;

/// <summary>Tests whether a label differs around a cycle. An idle cycle would only add noise to every distance.</summary>
internal static class CycleEvidence
{
    private const double Significance = 0.01;

    /// <param name="cycle">The cycle.</param>
    /// <param name="dates">The date of each of the rows.</param>
    /// <param name="label">The table's label.</param>
    /// <param name="rows">Rows of the table.</param>
    public static bool IsFound(Cycle cycle, double[] dates, Column label, int[] rows)
    {
        int[] labelled = [.. Enumerable.Range(0, rows.Length).Where(place => !label.IsMissing(rows[place]))];
        Func<int[], double> chance = label is TextColumn classes
            ? stretches => PearsonChance(stretches, Array.ConvertAll(labelled, place => classes.Codes[rows[place]]))
            : stretches =>
                KruskalWallisChance(
                    stretches,
                    Array.ConvertAll(labelled, place => (double)((NumberColumn)label).Values[rows[place]])
                );
        return labelled.Length > 1
            && cycle.Divisions.Any(count =>
                chance(Array.ConvertAll(labelled, place => cycle.StretchOf(dates[place], count))) < Significance
            );
    }

    /// <summary>The p-value of Pearson's chi-squared test that classes do not depend on groups.</summary>
    public static double PearsonChance(int[] groups, int[] classes)
    {
        var inGroup = groups.CountBy(group => group).ToDictionary();
        var inClass = classes.CountBy(code => code).ToDictionary();
        double sum = groups
            .Zip(classes)
            .CountBy(cell => cell)
            .Sum(cell => Math.Pow(cell.Value, 2) / inGroup[cell.Key.First] / inClass[cell.Key.Second]);
        return Tail(groups.Length * (sum - 1), (inGroup.Count - 1) * (inClass.Count - 1));
    }

    /// <summary>The p-value of the Kruskal-Wallis test that numbers do not depend on groups.</summary>
    public static double KruskalWallisChance(int[] groups, double[] numbers)
    {
        double[] ranks = numbers.Ranks();
        double mean = ranks.Average();
        double total = ranks.Sum(rank => Math.Pow(rank - mean, 2));
        var byGroup = groups.Zip(ranks).ToLookup(row => row.First, row => row.Second);
        double between = byGroup.Sum(group => group.Count() * Math.Pow(group.Average() - mean, 2));
        return Tail((ranks.Length - 1) * between / total, byGroup.Count - 1);
    }

    private static double Tail(double statistic, int freedom) =>
        freedom > 0 && statistic > 0 ? 1 - ChiSquared.CDF(freedom, statistic) : 1;
}
