namespace ChoquetML.Core.Common.Distances;

/// <summary>
/// The distance between two points: the Choquet integral of their gaps. Every distance of the paper is one; the weighted
/// ones have an additive measure. This is the one routine that decides distances, so all processors agree.
/// </summary>
internal sealed class Metric(GapRule rule, Grouping groups, MeasurePart[] parts, double power)
{
    // Gaps of a rescaled copy of a feature differ by rounding only.
    private const double SameGap = 1e-9;

    private readonly int[] _firsts = groups.Firsts();

    public GapRule Rule { get; } = rule;

    public Grouping Groups { get; } = groups;

    public MeasureForms Measures { get; } = new MeasureForms(parts, groups);

    /// <summary>The Minkowski p.</summary>
    public double Power { get; } = power;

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

/// <summary>One term of a fitted measure, on the groups of identical features.</summary>
/// <param name="Measure">The measure before it is mixed with its dual.</param>
/// <param name="Weight">Its factor in the sum.</param>
/// <param name="Alpha">The share of its dual.</param>
internal sealed record MeasurePart(MonotoneMeasure Measure, double Weight, double Alpha)
{
    public static MeasurePart Normalized(MonotoneMeasure measure, double alpha) => new(measure, 1 / measure.Total, alpha);
}

/// <summary>A fitted measure in the three forms that are needed: to explain, to integrate, and to integrate quickly.</summary>
internal sealed class MeasureForms
{
    public MeasureForms(MeasurePart[] parts, Grouping groups)
    {
        Parts = parts;
        Fitted = Sum(part => GroupedMeasure.Of(part.Measure, groups));
        Mixed = Sum(part => GroupedMeasure.Of(part.Measure, groups).Mix(part.Alpha));
        var reduced = Sum(part => part.Measure.Mix(part.Alpha));
        bool fitsTable = groups.Count <= Limits.SmallTableFeatures || parts.Any(part => part.Measure is TableMeasure);
        ChainCost = reduced.ChainCost;
        Reduced = reduced is not AdditiveMeasure && ChainCost == 0 && fitsTable ? Fold(reduced) : reduced;
    }

    public MeasurePart[] Parts { get; }

    /// <summary>The measure on all features, before any mixing with the dual.</summary>
    public MonotoneMeasure Fitted { get; }

    /// <summary>The measure on all features that the distance integrates.</summary>
    public MonotoneMeasure Mixed { get; }

    /// <summary>The same on the groups, as one table if it fits. It applies when the gaps within each group agree.</summary>
    public MonotoneMeasure Reduced { get; }

    /// <summary>That of <see cref="Reduced"/>, kept because working it out allocates.</summary>
    public double ChainCost { get; }

    private static TableMeasure Fold(MonotoneMeasure measure)
    {
        double[] table = measure.Tabulate();
        SubsetTables.MaxOverSubsetsInplace(table);
        return new TableMeasure(table);
    }

    private MonotoneMeasure Sum(Func<MeasurePart, MonotoneMeasure> measureOf) =>
        Parts is [var only]
            ? measureOf(only).Scale(only.Weight)
            : SumMeasure.Of(Parts.Select(part => (part.Weight, measureOf(part))));
}

/// <summary>What a distance says about two points, besides how far apart they are.</summary>
internal static class MetricAnalysis
{
    /// <summary>One amount for each feature; they sum to the distance.</summary>
    public static double[] Contributions(this Metric metric, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = GapsOf(metric, x, y);
        metric.RaiseInplace(gaps);
        double[] amounts = IntegralShares.Of(gaps, metric.Measures.Mixed);
        AverageCopiesInplace(metric.Groups, gaps, amounts);
        double sum = amounts.Sum();
        double distance = metric.Distance(x, y);
        return sum > 0 ? [.. amounts.Select(amount => amount / sum * distance)] : amounts;
    }

    /// <summary>The integral of 1 − (gap / bound)^p.</summary>
    public static double Similarity(this Metric metric, ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound)
    {
        Check.Within(bound, double.Epsilon, double.MaxValue);
        return metric.Measures.Mixed.Integrate([.. GapsOf(metric, x, y).Select(gap => 1 - Math.Pow(gap / bound, metric.Power))]);
    }

    /// <summary>Sampled orders would give copies slightly different amounts.</summary>
    private static void AverageCopiesInplace(Grouping groups, double[] gaps, double[] amounts)
    {
        for (int group = 0; group < groups.Count; group++)
        {
            double first = gaps[groups.First(group)];
            bool IsTied(int feature) => Math.Abs(gaps[feature] - first) <= Tolerance.Tie * first;
            int[] tied = Array.FindAll(groups[group].ToArray(), IsTied);
            double mean = tied.Average(feature => amounts[feature]);
            Array.ForEach(tied, feature => amounts[feature] = mean);
        }
    }

    private static double[] GapsOf(Metric metric, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = new double[metric.FeatureCount];
        metric.Rule.Gaps(x, y, gaps);
        return gaps;
    }
}
