using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Measures;

namespace ChoquetML.Core.Common.Distances;

/// <summary>
/// The distance between two points: the Choquet integral of their gaps. Every distance of the paper is one; the weighted
/// ones have an additive measure. This is the one routine that decides distances, so all processors agree.
/// </summary>
internal sealed class Metric
{
    // Gaps of a rescaled copy of a feature differ by rounding only.
    private const double SameGap = 1e-9;

    private readonly int[] _firsts;

    public Metric(GapRule rule, Grouping groups, MeasurePart[] parts, double power)
    {
        Rule = rule;
        Groups = groups;
        Measures = new MeasureForms(parts, groups);
        Power = power;
        _firsts = groups.Firsts();
    }

    public GapRule Rule { get; }

    public Grouping Groups { get; }

    public MeasureForms Measures { get; }

    /// <summary>The Minkowski p.</summary>
    public double Power { get; }

    public int FeatureCount => Groups.GroupOf.Length;

    public Metric With(MeasurePart part) => new(Rule, Groups, [part], Power);

    public double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        using var gaps = new Rented<double>(FeatureCount);
        return Distance(x, y, gaps.Span);
    }

    /// <summary>The distance or a bound on it. <paramref name="gaps"/> is scratch space for one value for each feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gaps, ChainBound bound = default)
    {
        bool reduced = TryReduce(x, y, gaps);
        gaps = reduced ? gaps[.._firsts.Length] : gaps;
        var measure = reduced ? Measures.Reduced : Measures.Mixed;
        if (Power == 1)
        {
            return measure.Integrate(gaps, bound);
        }

        double largest = RaiseInplace(gaps);
        return largest * Math.Pow(measure.Integrate(gaps, bound), 1 / Power);
    }

    /// <summary>Writes one gap for each group of identical features; or if the points tell those apart, one for each feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReduce(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gaps)
    {
        Rule.Gaps(x, y, gaps);
        return _firsts.Length == gaps.Length || TryReduceInplace(gaps);
    }

    /// <summary>
    /// Raises the gaps to the power after dividing by the largest, which is returned, so that nothing overflows.
    /// </summary>
    public double RaiseInplace(Span<double> gaps)
    {
        double largest = double.Epsilon;
        foreach (double gap in gaps)
        {
            largest = gap > largest ? gap : largest;
        }

        foreach (ref double gap in gaps)
        {
            gap /= largest;
            gap = Power == 2 ? gap * gap : Math.Pow(gap, Power);
        }

        return largest;
    }

    /// <summary>Moves one gap for each group to the front, unless a query tells the features of a group apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryReduceInplace(Span<double> gaps)
    {
        for (int feature = 0; feature < gaps.Length; feature++)
        {
            int group = Groups.GroupOf[feature];
            if (group >= 0 && Math.Abs(gaps[feature] - gaps[_firsts[group]]) > SameGap * gaps[feature])
            {
                return false;
            }
        }

        for (int group = 0; group < _firsts.Length; group++)
        {
            gaps[group] = gaps[_firsts[group]];
        }

        return true;
    }
}
