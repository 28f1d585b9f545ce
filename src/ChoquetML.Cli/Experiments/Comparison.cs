using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments;

/// <summary>The scores of several distances on several data sets, and the paper's statistics over them.</summary>
/// <param name="DataSets">The data sets' names.</param>
/// <param name="Distances">The distances' names.</param>
/// <param name="Scores">For each data set, each distance's score; higher is better.</param>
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
