namespace ChoquetML;

/// <summary>γ or δ for any number of features, evaluated from the training rows when asked.</summary>
internal sealed class OnDemandMeasure : MonotoneMeasure
{
    private const int CachedDepth = 6;

    /// <summary>For each effort, how many sets of a chain the lower bound evaluates.</summary>
    private static readonly int[] Depths = [3, 6, 12];

    private readonly Dependency _dependency;
    private readonly Lazy<ChebyshevChains>? _chebyshev;
    private readonly RegionByDefinition? _definition;
    private readonly Lazy<SubsetCache> _cache = new(() => new SubsetCache());

    public OnDemandMeasure(Dependency dependency, double? knownTotal = null)
        : base(dependency.System.Features)
    {
        _dependency = dependency;
        _chebyshev = dependency.IsChebyshev ? new(() => new ChebyshevChains(dependency)) : null;
        _definition = dependency.IsChebyshev ? null : new RegionByDefinition(dependency);
        Total = knownTotal ?? Evaluate(FeatureSet.All(FeatureCount));
    }

    public override double Total { get; }

    internal override double ChainCost => _dependency.Anchors.Count * _dependency.ChainCostPerAnchor;

    internal override int BoundEfforts => Depths.Length;

    public static OnDemandMeasure Read(ModelReader reader, int featureCount)
    {
        var kind = new DependencyKind(
            reader.Flag("dependency"),
            reader.Choice<SubsetDistance>("subset distance"),
            reader.Choice<Implicator>("implicator")
        );
        var system = DecisionSystem.Read(reader, featureCount);
        return new OnDemandMeasure(
            new Dependency(system, Anchors.Read(reader, system.Rows), kind),
            reader.Number("measure total")
        );
    }

    internal override void Write(ModelWriter writer)
    {
        writer.Choice(MeasureTag.OnDemand);
        writer.Flag(_dependency.Kind.WorstRow);
        writer.Choice(_dependency.Kind.Distance);
        writer.Choice(_dependency.Kind.Implicator);
        _dependency.System.Write(writer);
        _dependency.Anchors.Write(writer);
        writer.Number(Total);
    }

    internal override double[] Tabulate() => DependencyTable.Compute(_dependency, new Execution());

    /// <summary>Always in ascending feature order, so that a value is the same whether or not it was cached.</summary>
    internal override double Evaluate(FeatureSet features)
    {
        if (features == default)
        {
            return 0;
        }

        if (!_cache.Value.TryGet(features, out double weight))
        {
            double[] values = new double[features.Count];
            EvaluatePrefixes([.. features], values);
            _cache.Value.Add(features, weight = values[^1]);
        }

        return weight;
    }

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        if (bound.IsExact)
        {
            EvaluatePrefixes(order, values);
        }
        else if (!bound.Upper)
        {
            // By monotonicity, the last evaluated set bounds all the later ones.
            int depth = Math.Min(order.Length, Depths[Math.Min(bound.Effort, Depths.Length) - 1]);
            EvaluateShortPrefixes(order[..depth], values[..depth]);
            values[depth..].Fill(values[depth - 1]);
        }
        else if (_chebyshev is null)
        {
            values.Fill(Total);
        }
        else
        {
            _chebyshev.Value.Evaluate(order, values, upperBound: true);
        }

        values[^1] = Total;
    }

    private void EvaluatePrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        _chebyshev?.Value.Evaluate(features, values, upperBound: false);
        _definition?.EvaluateChain(features, values);
    }

    /// <summary>
    /// Short prefixes recur from chain to chain. They go through the cache if their sets need no allocation, and if their
    /// values cannot depend on the order of the features, as a sum's rounding does.
    /// </summary>
    private void EvaluateShortPrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        bool cacheable = _chebyshev is not null && features.Length <= CachedDepth && !features.ContainsAnyExceptInRange(0, 63);
        int known = 0;
        for (
            ulong mask = 0;
            cacheable
                && known < features.Length
                && _cache.Value.TryGet(FeatureSet.FromMask(mask |= 1UL << features[known]), out values[known]);

        )
        {
            known++;
        }

        if (known < features.Length)
        {
            EvaluatePrefixes(features, values);
            for (var (i, mask) = (0, 0UL); cacheable && i < features.Length; i++)
            {
                _cache.Value.Add(FeatureSet.FromMask(mask |= 1UL << features[i]), values[i]);
            }
        }
    }
}
