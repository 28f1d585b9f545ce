using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Gaps;

/// <summary>Guesses the features' weights from the sizes of their effects, which every row has had a part in.</summary>
internal static class WeightGuesses
{
    // The rest of a guess is the mean weight, since a feature without an effect of its own may act with others.
    private const double Trust = 0.6;

    public static double[] Equal(Sample sample) => new double[sample.Features];

    /// <summary>The logarithm of each feature's expected weight, where 1 is the mean weight.</summary>
    public static double[] From(Sample sample, Curve[][] effects)
    {
        double[] sizes =
        [
            .. sample.Levels.Select(
                (levels, feature) => Math.Sqrt(effects.Sum(effect => Math.Pow(effect[feature].SpreadAt(levels), 2)))
            ),
        ];
        double mean = sizes.Average();
        return [.. sizes.Select(size => mean > 0 ? Math.Log(1 - Trust + (Trust * size / mean)) : 0)];
    }
}
