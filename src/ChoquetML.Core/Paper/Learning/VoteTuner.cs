using ChoquetML.Core.Paper.Search;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>
/// Tunes soft votes by leave-one-out: how fast they fall with distance, and how many prior votes the classes start with.
/// It averages over a grid, by how well each cell does, which is steadier on small data than picking the best cell.
/// </summary>
internal static class VoteTuner
{
    public const int Neighbors = 80;

    // The bandwidths run from 1/16 to 2 times the depth of a neighbour list.
    private const double StepsPerDoubling = 2;
    private const int NarrowestStep = -8;
    private const int Steps = 11;

    public static VoteRule Tune(PointIndex index, FitContext context)
    {
        int neighbors = Math.Min(Neighbors, context.Outcomes.Count);
        var rule = new VoteRule(neighbors, context.Settings.Ties, VoteWeighting.Tuned, Smoothing: 0);
        if (context.Outcomes.AreAllEqual)
        {
            return rule with { Smoothing = FitSettings.DefaultSmoothing };
        }

        var loss = context.CreateLoss();
        var sample = new LeftOutSample(context, index.Metric.Groups.Count);
        var trials = sample.Run(index, neighbors, loss.BalancesClasses, FitProgress.Tuning);
        double depth = LeftOutSample.Depth(trials);
        var cells = new List<(double Loss, double Bandwidth, double Prior)>();
        foreach (int step in Enumerable.Range(NarrowestStep, Steps))
        {
            context.Execution.Cancellation.ThrowIfCancellationRequested();
            double bandwidth = Math.Pow(2, step / StepsPerDoubling) * depth;
            var losses = loss.OfVotes(trials, rule with { Bandwidth = bandwidth });
            cells.AddRange(losses.Select(cell => (cell.Loss, bandwidth, cell.Prior)));
        }

        double least = cells.Min(cell => cell.Loss);
        double[] support = [.. cells.Select(cell => Math.Exp(least - cell.Loss))];
        rule = rule with { Bandwidth = GeometricMean(cells.Select(cell => cell.Bandwidth), support) };
        context.Log.Choose(
            $"Votes: the {rule.Neighbors} nearest rows vote; a vote falls to 37% at a distance of {rule.Bandwidth:G3} behind the nearest row."
        );
        return loss.WithPrior(rule, GeometricMean(cells.Select(cell => cell.Prior), support), context.Log);
    }

    private static double GeometricMean(IEnumerable<double> values, double[] weights) =>
        Math.Exp(values.Zip(weights, (value, weight) => weight * Math.Log(value)).Sum() / weights.Sum());
}
