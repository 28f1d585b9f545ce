using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments;

/// <summary>The scores of several distances on several data sets, and the paper's statistics over them.</summary>
/// <remarks><c>Scores</c> has a row for each data set, and higher is better.</remarks>
internal sealed record Comparison(IReadOnlyList<string> DataSets, IReadOnlyList<string> Distances, IReadOnlyList<double[]> Scores)
{
    // Equal scores reached by sums in another order must count as ties.
    private const int ComparedDecimals = 12;

    public double Average(int distance) => Scores.Average(row => row[distance]);

    public double ShareAtOrAbove(int distance, int baseline) =>
        Differences(distance, baseline).Average(difference => difference >= 0 ? 1 : 0);

    /// <summary>The mean over data sets of a distance's rank among all, where 1 is best and ties share.</summary>
    public double MeanRank(int distance) =>
        Scores.Average(row => row.Select(score => -Math.Round(score, ComparedDecimals)).Ranks(RankDefinition.Average)[distance]);

    /// <summary>
    /// The mean rank of a distance when only it and one other compete: 1 if it always wins, 2 if it always loses.
    /// </summary>
    public double PairwiseMeanRank(int distance, int other) =>
        Differences(distance, other).Average(difference => 1.5 - (Math.Sign(difference) / 2.0));

    public double PValue(int distance, int other) =>
        Wilcoxon.PValue(Differences(Math.Min(distance, other), Math.Max(distance, other)));

    private double[] Differences(int distance, int other) =>
        [.. Scores.Select(row => Math.Round(row[distance] - row[other], ComparedDecimals))];
}

/// <summary>The scores of several distances on the same folds of one data set.</summary>
/// <param name="Scores">For each distance, its score on each fold of each repeat.</param>
internal sealed record FoldComparison(IReadOnlyList<double[]> Scores, int Folds)
{
    public double Mean(int distance) => Scores[distance].Mean();

    public double Spread(int distance) => Scores[distance].StandardDeviation();

    /// <summary>
    /// The two-sided corrected resampled t-test (Nadeau and Bengio, 2003). Folds share most of their training rows, so a plain paired
    /// test would find differences that are not there, and ever more of them with more repeats.
    /// </summary>
    public double PValue(int distance, int other)
    {
        double[] differences = [.. Scores[distance].Zip(Scores[other], (own, others) => own - others)];
        var (mean, variance) = differences.MeanVariance();
        double t = mean == 0 ? 0 : mean / Math.Sqrt(variance * ((1.0 / differences.Length) + (1.0 / (Folds - 1))));
        return double.IsNaN(t) ? t : 2 * StudentT.CDF(0, 1, differences.Length - 1, -Math.Abs(t));
    }
}

/// <summary>The two-sided Wilcoxon signed-rank test, with the defaults of SciPy 1.10's <c>scipy.stats.wilcoxon</c>.</summary>
/// <remarks>
/// Up to 50 pairs with no zero difference use the exact distribution of the rank sum. Otherwise zeros are dropped and the
/// normal approximation applies, corrected for ties and not for continuity.
/// </remarks>
internal static class Wilcoxon
{
    private const int MostExactPairs = 50;

    /// <summary>The p-value for all the pairs' differences; 1 if no pair differs, where SciPy gives none.</summary>
    public static double PValue(double[] all)
    {
        double[] differences = Array.FindAll(all, difference => difference != 0);
        if (differences.Length == 0)
        {
            return 1;
        }

        double[] ranks = differences.Select(Math.Abs).Ranks(RankDefinition.Average);
        double positiveSum = ranks.Where((_, pair) => differences[pair] > 0).Sum();
        return all.Length <= MostExactPairs && all.Length == differences.Length
            ? Exact(ranks.Length, (int)positiveSum)
            : Approximate(ranks, positiveSum);
    }

    private static double Exact(int pairs, int positiveSum)
    {
        // ways[s] counts the subsets of the ranks 1..pairs that add up to s.
        var ways = new double[(pairs * (pairs + 1) / 2) + 1];
        ways[0] = 1;
        for (int rank = 1; rank <= pairs; rank++)
        {
            for (int sum = ways.Length - 1; sum >= rank; sum--)
            {
                ways[sum] += ways[sum - rank];
            }
        }

        double tail = Math.Min(ways.Take(positiveSum + 1).Sum(), ways.Skip(positiveSum).Sum());
        return Math.Min(1, 2 * Math.ScaleB(tail, -pairs));
    }

    private static double Approximate(double[] ranks, double positiveSum)
    {
        // Each rank is positive with probability 1/2; using the shared ranks of ties is the usual tie correction.
        double mean = ranks.Sum() / 2;
        double deviation = Math.Sqrt(ranks.Sum(rank => rank * rank) / 4);
        return 2 * Normal.CDF(0, 1, -Math.Abs(positiveSum - mean) / deviation);
    }
}
