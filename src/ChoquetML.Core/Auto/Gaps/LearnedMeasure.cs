using System.Runtime.CompilerServices;
using ChoquetML.Core.Auto.Additive;
using ChoquetML.Core.Common.Algebra;
using ChoquetML.Core.Common.Measures;

namespace ChoquetML.Core.Auto.Gaps;

/// <summary>
/// A model's one 2-additive measure on the distinct features, and its Choquet integral: a weighted sum of their gaps, and of
/// the larger gap in some pairs. A feature's gap is the weighted mean of its axes' gaps, each in units of its spread.
/// </summary>
internal sealed class LearnedMeasure
{
    private readonly Space _space;
    private readonly double[] _singles;
    private readonly PairWeight[] _pairs;

    // The factor of each axis's gap in its feature's gap.
    private readonly double[] _factors;

    /// <param name="space">The axes.</param>
    /// <param name="parts">Sets of weights on any scale, and the share that each has among them.</param>
    /// <param name="couplings">Features that act together, and so must both be close. Their shares add to the parts'.</param>
    /// <param name="features">The number of distinct features.</param>
    public LearnedMeasure(Space space, (AxisWeights Weights, double Share)[] parts, PairWeight[] couplings, int features)
    {
        _space = space;
        AxisWeights[] scaled = [.. parts.Select(part => part.Weights.Scaled(part.Share / TotalOf(part.Weights)))];
        double[] byAxis = [.. Enumerable.Range(0, space.Count).Select(axis => scaled.Sum(weights => weights.Singles[axis]))];
        double[] byFeature = new double[features];
        for (int axis = 0; axis < space.Count; axis++)
        {
            byFeature[FeatureOf(axis)] += byAxis[axis] * space.Axes[axis].Spread;
        }

        PairWeight[] pairs =
        [
            .. scaled
                .SelectMany(weights => weights.Pairs)
                .Select(pair => new PairWeight(FeatureOf(pair.First), FeatureOf(pair.Second), pair.Weight))
                .Concat(couplings)
                .Where(pair => pair.First != pair.Second && byFeature[pair.First] > 0 && byFeature[pair.Second] > 0)
                .GroupBy(
                    pair => (pair.First, pair.Second),
                    (_, same) => same.First() with { Share = same.Sum(pair => pair.Share) }
                ),
        ];
        double total = byFeature.Sum() + pairs.Sum(pair => pair.Share);
        _singles = [.. byFeature.Select(weight => weight / total)];
        _pairs = [.. pairs.Select(pair => pair with { Share = pair.Share / total })];
        _factors = [.. byAxis.Select((weight, axis) => weight / byFeature[FeatureOf(axis)])];
    }

    /// <summary>The larger of two gaps is their sum less the smaller, and Möbius terms weigh the smaller.</summary>
    public MonotoneMeasure OnFeatures() =>
        _pairs.Length == 0
            ? new AdditiveMeasure(_singles)
            : new MobiusMeasure(
                _singles.Length,
                [
                    .. SinglesWith(shareOfPairs: 1).Select((weight, feature) => new MobiusTerm([feature], weight)),
                    .. _pairs.Select(pair => new MobiusTerm([pair.First, pair.Second], -pair.Share)),
                ]
            );

    /// <summary>A distance without pairs that is never longer, since the larger of two gaps is at least their mean.</summary>
    public AxisWeights LowerBound()
    {
        double[] weights = SinglesWith(shareOfPairs: 0.5);
        return new AxisWeights([.. _factors.Select((factor, axis) => factor * weights[FeatureOf(axis)])], _space.Runs, []);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        using var gaps = new Rented<double>(_singles.Length);
        WriteGaps(x, y, gaps.Span);
        double sum = Vectors.Dot(_singles, gaps.Span);
        foreach (var (first, second, share) in _pairs)
        {
            sum += share * Math.Max(gaps.Span[first], gaps.Span[second]);
        }

        return sum;
    }

    public double[] Gaps(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = new double[_singles.Length];
        WriteGaps(x, y, gaps);
        return gaps;
    }

    /// <summary>Each feature's part of the distance. A pair's part goes to the larger gap, or to both equally if they tie.</summary>
    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = Gaps(x, y);
        double[] amounts = [.. gaps.Zip(_singles, (gap, weight) => gap * weight)];
        foreach (var (first, second, share) in _pairs)
        {
            double partOfFirst = (Math.Sign(gaps[first].CompareTo(gaps[second])) + 1) / 2.0;
            amounts[first] += share * gaps[first] * partOfFirst;
            amounts[second] += share * gaps[second] * (1 - partOfFirst);
        }

        return amounts;
    }

    private int FeatureOf(int axis) => _space.Axes[axis].Feature;

    private double TotalOf(AxisWeights weights) =>
        _space.Axes.Zip(weights.Singles, (axis, weight) => axis.Spread * weight).Sum() + weights.Pairs.Sum(pair => pair.Weight);

    private double[] SinglesWith(double shareOfPairs)
    {
        double[] weights = [.. _singles];
        foreach (var (first, second, share) in _pairs)
        {
            weights[first] += shareOfPairs * share;
            weights[second] += shareOfPairs * share;
        }

        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteGaps(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gaps)
    {
        gaps.Clear();
        for (int axis = 0; axis < _factors.Length; axis++)
        {
            gaps[FeatureOf(axis)] += _factors[axis] * _space.Runs.Gap(axis, x[axis], y[axis]);
        }
    }
}
