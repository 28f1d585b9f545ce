using ChoquetML.Core.Auto.Additive;

namespace ChoquetML.Core.Auto.MetricLearning;

/// <summary>
/// A model's one measure on the distinct features, and its Choquet integral: a weighted sum of their gaps, and of
/// the largest gap in some subsets. A feature's gap is the weighted mean of its axes' gaps, each in units of its spread.
/// </summary>
internal sealed class LearnedMeasure
{
    private readonly Space _space;
    private readonly double[] _singles;
    private readonly int[] _owners;
    private readonly SubsetMass[] _subsets;

    // The factor of each axis's gap in its feature's gap.
    private readonly double[] _factors;

    /// <param name="parts">Sets of weights on any scale, and the share that each has among them.</param>
    /// <param name="masses">Features that act together, and so must all be close. Their shares add to the parts'.</param>
    /// <param name="owners">The distinct feature of each level.</param>
    public LearnedMeasure(Space space, (AxisWeights Weights, double Share)[] parts, SubsetMass[] masses, int[] owners)
    {
        _owners = owners;
        _space = space;
        AxisWeights[] scaled = [.. parts.Select(part => part.Weights.Scaled(part.Share / TotalOf(part.Weights)))];
        double[] byAxis = [.. Enumerable.Range(0, space.Count).Select(axis => scaled.Sum(weights => weights.Singles[axis]))];
        double[] byFeature = new double[owners.Max() + 1];
        for (int axis = 0; axis < space.Count; axis++)
        {
            byFeature[FeatureOf(axis)] += byAxis[axis] * space.Axes[axis].Spread;
        }

        var ofKernels = scaled
            .SelectMany(weights => weights.Pairs)
            .Select(pair => new SubsetMass([FeatureOf(pair.First), FeatureOf(pair.Second)], pair.Weight))
            .Where(pair => pair.Features[0] != pair.Features[1]);
        var subsets = ofKernels
            .Concat(masses)
            .Where(mass => Array.TrueForAll(mass.Features, feature => byFeature[feature] > 0))
            .GroupBy(mass => FeatureSet.Of(mass.Features))
            .Select(same => new SubsetMass([.. same.Key], same.Sum(mass => mass.Share)))
            .ToArray();
        double total = byFeature.Sum() + subsets.Sum(mass => mass.Share);
        _singles = [.. byFeature.Select(weight => weight / total)];
        _subsets = [.. subsets.Select(mass => mass with { Share = mass.Share / total })];
        _factors = [.. byAxis.Select((weight, axis) => weight / byFeature[FeatureOf(axis)])];
    }

    /// <summary>The measure with these Möbius masses. The distance integrates its dual, which weighs each subset's largest gap.</summary>
    public MonotoneMeasure OnFeatures()
    {
        var singles = _singles.Select((weight, feature) => new MobiusTerm([feature], weight));
        var subsets = _subsets.Select(mass => new MobiusTerm(mass.Features, mass.Share));
        return _subsets.Length == 0
            ? new AdditiveMeasure(_singles)
            : new MobiusMeasure(_singles.Length, [.. singles, .. subsets]);
    }

    /// <summary>A distance without subsets that is never longer, since the largest of some gaps is at least their mean.</summary>
    public AxisWeights LowerBound()
    {
        double[] weights = [.. _singles];
        foreach (var (features, share) in _subsets)
        {
            Array.ForEach(features, feature => weights[feature] += share / features.Length);
        }

        return new AxisWeights([.. _factors.Select((factor, axis) => factor * weights[FeatureOf(axis)])], _space.Runs, []);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        using var gaps = new Rented<double>(_singles.Length);
        WriteGaps(x, y, gaps.Span);
        double sum = Vectors.Dot(_singles, gaps.Span);
        foreach (var (features, share) in _subsets)
        {
            sum += share * Largest(gaps.Span, features);
        }

        return sum;
    }

    public double[] Gaps(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = new double[_singles.Length];
        WriteGaps(x, y, gaps);
        return gaps;
    }

    /// <summary>Each feature's part of the distance. A subset's part goes to its largest gap, or equally to all that tie.</summary>
    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = Gaps(x, y);
        double[] amounts = [.. gaps.Zip(_singles, (gap, weight) => gap * weight)];
        foreach (var (features, share) in _subsets)
        {
            double largest = Largest(gaps, features);
            int[] tied = Array.FindAll(features, feature => gaps[feature] == largest);
            Array.ForEach(tied, feature => amounts[feature] += share * largest / tied.Length);
        }

        return amounts;
    }

    private static double Largest(ReadOnlySpan<double> gaps, int[] features)
    {
        double largest = 0;
        foreach (int feature in features)
        {
            largest = Math.Max(largest, gaps[feature]);
        }

        return largest;
    }

    private int FeatureOf(int axis) => _owners[_space.Axes[axis].Feature];

    private double TotalOf(AxisWeights weights) =>
        _space.Axes.Zip(weights.Singles, (axis, weight) => axis.Spread * weight).Sum() + weights.Pairs.Sum(pair => pair.Weight);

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
