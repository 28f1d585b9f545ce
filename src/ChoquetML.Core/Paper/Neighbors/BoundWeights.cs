using System.Numerics;
using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Measures;

namespace ChoquetML.Core.Paper.Neighbors;

/// <summary>The weights of a lower bound on a Choquet integral that needs no sort, for a measure scaled to weigh 1.</summary>
/// <remarks>
/// The integral is linear in the measure. So any set function below the measure gives a lower bound, and this one is additive
/// but for one constant on the single features and another on the larger sets. Those are mostly negative: γ is near 0 on small
/// sets, which would hold purely additive weights down to a quarter of the total.
/// </remarks>
/// <param name="OfFeatures">The weight of each feature's gap.</param>
/// <param name="OfLargest">What the largest gap weighs besides.</param>
/// <param name="OfSecond">What the second largest gap weighs besides.</param>
internal sealed record BoundWeights(float[] OfFeatures, float OfLargest = 0, float OfSecond = 0)
{
    // The terms of a bound partly cancel, so their rounding in floats is allowed for as a share of the largest gap.
    private const double Rounding = 2e-5;

    // The additive part is the Shapley values times one of these.
    private static readonly double[] Scales = [0, 0.25, 0.5, 0.625, 0.75, 0.875, 1, 1.125];

    public static BoundWeights Of(MonotoneMeasure measure)
    {
        if (measure is not TableMeasure table)
        {
            return new([.. measure.AdditiveMinorant(ofDual: false).Select(weight => (float)(weight / measure.Total))]);
        }

        double[] shares = [.. ShapleyIndices.FromTable(table.Values).Select(value => Math.Max(0, value / table.Total))];
        double[] sums = new double[table.Values.Length];
        for (int mask = 1; mask < sums.Length; mask++)
        {
            sums[mask] = sums[mask & (mask - 1)] + shares[int.TrailingZeroCount(mask)];
        }

        return Scales.Select(scale => Below(table, shares, sums, scale)).MaxBy(weights => weights.TypicalBound())!;
    }

    /// <summary>The highest constants that keep the scaled shares, whose sums on all sets are given, below the measure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BoundWeights Below(TableMeasure table, double[] shares, double[] sums, double scale)
    {
        double unit = 1 / table.Total;
        double onSingles = 1;
        double onLarger = 1;
        for (int mask = 1; mask < sums.Length; mask++)
        {
            double room = (table.Values[mask] * unit) - (scale * sums[mask]);
            ref double least = ref BitOperations.IsPow2(mask) ? ref onSingles : ref onLarger;
            least = room < least ? room : least;
        }

        return new(
            [.. shares.Select(share => (float)(scale * share))],
            (float)(onSingles - Rounding),
            (float)(onLarger - onSingles)
        );
    }

    /// <summary>The mean bound for exponential gaps of mean 1, of which the largest averages the harmonic number.</summary>
    private double TypicalBound()
    {
        double largest = Enumerable.Range(1, OfFeatures.Length).Sum(place => 1.0 / place);
        return OfFeatures.Sum() + (OfLargest * largest) + (OfSecond * (largest - 1));
    }
}
