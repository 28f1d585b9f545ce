namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>What some round thresholds on the positive class's probability would flag and find.</summary>
internal static class ThresholdSweep
{
    private const double Even = 0.5;
    private const int LeastThresholds = 6;

    private static readonly double[] Round =
    [
        .. new[] { 1e5, 1e4, 1e3, 1e2 }.SelectMany(scale => new[] { 1 / scale, 2 / scale, 5 / scale }),
        .. new[] { 0.1, 0.2, 0.3, Even, 0.7, 0.9, 0.95, 0.99 },
    ];

    /// <summary>From the lowest threshold up; empty unless there are two classes.</summary>
    public static OperatingPoint[] Of(IReadOnlyList<ClassScorecard> repeats)
    {
        if (repeats[0] is not { Positive: { } positive } first)
        {
            return [];
        }

        OperatingPoint MeanAt(double threshold)
        {
            var points = repeats.Select(card => card.Rankings[positive].At(threshold)).ToList();
            return points[0] with { Flagged = points.Average(each => each.Flagged), Found = points.Average(each => each.Found) };
        }

        return [.. Thresholds(first.TrainingShareOf(positive)).Union([first.Threshold ?? Even]).Order().Select(MeanAt)];
    }

    // A typical row's probability is the class's share, so below half of that nearly every row is flagged.
    private static IEnumerable<double> Thresholds(double share)
    {
        double lowest = Round.LastOrDefault(threshold => threshold <= share / 2);
        return Round
            .Where(threshold => threshold >= lowest)
            .Where((threshold, place) => threshold <= Even || place < LeastThresholds);
    }
}
