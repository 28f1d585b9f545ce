namespace ChoquetML;

/// <summary>
/// The α-Choquet distance: the Choquet integral of the gaps between two rows (the paper's Definition 3.1 and Section 5).
/// Immutable and thread-safe.
/// </summary>
/// <remarks>
/// It is symmetric and 0 from a row to itself, but no metric in general: distinct rows can be at distance 0, and the triangle
/// inequality holds only if the mixed measure is submodular.
/// </remarks>
public sealed class ChoquetDistance
{
    /// <summary>Makes the distance of a measure.</summary>
    /// <param name="measure">The weights of the sets of features, used as given.</param>
    /// <param name="alpha">The share of the dual measure: 0 for the plain distance, 0.5 for the symmetric one.</param>
    /// <param name="power">
    /// The Minkowski p, from 1 to 8: the distance is the p-th root of the integral of the gaps to the p-th power.
    /// </param>
    /// <param name="attributes">The gap of each feature; |x − y| when left out.</param>
    public ChoquetDistance(
        MonotoneMeasure measure,
        double alpha = 0,
        double power = 1,
        IReadOnlyList<AttributeDistance>? attributes = null
    )
    {
        ArgumentNullException.ThrowIfNull(measure);
        attributes ??= [.. Enumerable.Repeat(AttributeDistance.Absolute, measure.FeatureCount)];
        Check.Length(attributes.Count, measure.FeatureCount, nameof(attributes));
        var rule = new GapRule(
            [.. attributes.Select(a => a.Scale)],
            [.. attributes.Select(a => a.IsCategorical)],
            [.. attributes.Select(a => a.Function)]
        );
        var part = new MeasurePart(measure, 1, Check.Within(alpha, 0, 1));
        var groups = Grouping.Singletons(measure.FeatureCount);
        Metric = new Metric(rule, groups, [part], Check.Within(power, 1, Limits.MinkowskiPower));
    }

    internal Metric Metric { get; }

    /// <summary>The distance between two rows.</summary>
    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Metric.Distance(Row(x, nameof(x)), Row(y, nameof(y)));

    /// <summary>
    /// The Choquet similarity: the integral of 1 − gap / bound (Definition 5.1), with that ratio raised to the Minkowski p.
    /// </summary>
    /// <param name="x">One row.</param>
    /// <param name="y">The other row.</param>
    /// <param name="bound">D, an upper bound on every gap: 1 for features in [0, 1].</param>
    public double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound = 1) =>
        Metric.Similarity(Row(x, nameof(x)), Row(y, nameof(y)), bound);

    /// <summary>
    /// The distance split into one amount for each feature. The amounts sum to it, and tied gaps share equally.
    /// </summary>
    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y) =>
        Metric.Contributions(Row(x, nameof(x)), Row(y, nameof(y)));

    internal ReadOnlySpan<double> Row(ReadOnlySpan<double> row, string name)
    {
        Check.Length(row.Length, Metric.FeatureCount, name);
        Check.Finite(row, name);
        return row;
    }
}

/// <summary>The gap between two values of one attribute (the paper's Remark 3.2).</summary>
public sealed class AttributeDistance
{
    private AttributeDistance(double scale, bool isCategorical, Func<double, double, double>? function)
    {
        Scale = scale;
        IsCategorical = isCategorical;
        Function = function;
    }

    /// <summary>|x − y|.</summary>
    public static AttributeDistance Absolute { get; } = new(1, false, null);

    /// <summary>0 for equal category codes, otherwise 1.</summary>
    public static AttributeDistance Categorical { get; } = new(1, true, null);

    internal double Scale { get; }

    internal bool IsCategorical { get; }

    internal Func<double, double, double>? Function { get; }

    /// <summary>|x − y| / <paramref name="range"/>.</summary>
    public static AttributeDistance Scaled(double range) => new(1 / Check.Within(range, 1e-300, double.MaxValue), false, null);

    /// <summary>
    /// Any thread-safe function with finite results of 0 or more. A <see cref="NeighborIndex"/> then has to look at every row.
    /// </summary>
    public static AttributeDistance FromFunction(Func<double, double, double> distance) =>
        new(1, false, distance ?? throw new ArgumentNullException(nameof(distance)));
}

/// <summary>The discrete Choquet integral (the paper's Definition 2.2).</summary>
public static class ChoquetIntegral
{
    /// <summary>The integral of one value for each feature. It looks at only m subsets.</summary>
    /// <param name="values">Finite values, which may be negative.</param>
    /// <param name="measure">The weights of the sets of features.</param>
    public static double Of(ReadOnlySpan<double> values, MonotoneMeasure measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        Check.Length(values.Length, measure.FeatureCount, nameof(values));
        Check.Finite(values);
        return measure.Integrate(values);
    }
}
