using System.Runtime.CompilerServices;

namespace ChoquetML;

/// <summary>One term of a fitted measure, on the groups of identical features.</summary>
/// <param name="Measure">The measure before it is mixed with its dual.</param>
/// <param name="Weight">Its factor in the sum.</param>
/// <param name="Alpha">The share of its dual.</param>
internal sealed record MeasurePart(MonotoneMeasure Measure, double Weight, double Alpha)
{
    public static MeasurePart Normalized(MonotoneMeasure measure, double alpha) => new(measure, 1 / measure.Total, alpha);
}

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
        Parts = parts;
        Power = power;
        _firsts = groups.Firsts();
        Fitted = Sum(part => GroupedMeasure.Of(part.Measure, groups));
        Mixed = Sum(part => GroupedMeasure.Of(part.Measure, groups).Mix(part.Alpha));
        var reduced = Sum(part => part.Measure.Mix(part.Alpha));
        bool fitsTable = groups.Count <= Limits.SmallTableFeatures || parts.Any(part => part.Measure is TableMeasure);
        Reduced = reduced is not AdditiveMeasure && reduced.ChainCost == 0 && fitsTable ? Fold(reduced) : reduced;
    }

    public GapRule Rule { get; }

    public Grouping Groups { get; }

    public MeasurePart[] Parts { get; }

    /// <summary>The Minkowski p.</summary>
    public double Power { get; }

    /// <summary>The measure on all features, before any mixing with the dual.</summary>
    public MonotoneMeasure Fitted { get; }

    /// <summary>The measure on all features that the distance integrates.</summary>
    public MonotoneMeasure Mixed { get; }

    /// <summary>The same on the groups, as one table if it fits. It applies when the gaps within each group agree.</summary>
    public MonotoneMeasure Reduced { get; }

    public int FeatureCount => Groups.GroupOf.Length;

    public static Metric Read(ModelReader reader, GapRule rule)
    {
        var groups = GroupedMeasure.ReadGroups(reader, rule.Scales.Length);
        var parts = reader.List("measure parts", 8, () =>
            new MeasurePart(
                MeasureReader.Read(reader, groups.Count),
                reader.Number("part weights", double.Epsilon, double.MaxValue),
                reader.Number("alpha", 0, 1)
            )
        );
        ModelReader.Require(Math.Abs(parts.Sum(part => part.Weight * part.Measure.Total) - 1) < 1e-6, "measure total");
        return new Metric(rule, groups, parts, reader.Number("power", 1, Limits.MinkowskiPower));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(Groups.GroupOf);
        writer.List(Parts, part =>
        {
            part.Measure.Write(writer);
            writer.Number(part.Weight);
            writer.Number(part.Alpha);
        });
        writer.Number(Power);
    }

    public Metric With(MeasurePart part) => new(Rule, Groups, [part], Power);

    public double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Distance(x, y, new double[FeatureCount]);

    /// <summary>The distance or a bound on it. <paramref name="gaps"/> is scratch space for one value for each feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> gaps, ChainBound bound = default)
    {
        Rule.Gaps(x, y, gaps);
        bool reduced = _firsts.Length == gaps.Length || TryReduceInplace(gaps);
        gaps = reduced ? gaps[.._firsts.Length] : gaps;
        var measure = reduced ? Reduced : Mixed;
        if (Power == 1)
        {
            return measure.Integrate(gaps, bound);
        }

        double largest = RaiseInplace(gaps);
        return largest * Math.Pow(measure.Integrate(gaps, bound), 1 / Power);
    }

    /// <summary>One amount for each feature; they sum to the distance.</summary>
    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = new double[FeatureCount];
        Rule.Gaps(x, y, gaps);
        RaiseInplace(gaps);
        double[] amounts = ChoquetIntegral.Contributions(gaps, Mixed);
        (double sum, double distance) = (amounts.Sum(), Distance(x, y));
        return sum > 0 ? [.. amounts.Select(amount => amount / sum * distance)] : amounts;
    }

    /// <summary>The integral of 1 − (gap / bound)^p.</summary>
    public double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound)
    {
        Check.Within(bound, double.Epsilon, double.MaxValue);
        double[] gaps = new double[FeatureCount];
        Rule.Gaps(x, y, gaps);
        return Mixed.Integrate([.. gaps.Select(gap => 1 - Math.Pow(gap / bound, Power))]);
    }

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

    /// <summary>
    /// Raises the gaps to the power after dividing by the largest, which is returned, so that nothing overflows.
    /// </summary>
    private double RaiseInplace(Span<double> gaps)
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
