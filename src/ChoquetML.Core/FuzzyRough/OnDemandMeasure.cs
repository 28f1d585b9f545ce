using System.Collections.Concurrent;

namespace ChoquetML;

/// <summary>γ or δ for any number of features, evaluated from the training rows when asked.</summary>
internal sealed class OnDemandMeasure : MonotoneMeasure
{
    public const int CacheCapacity = 1 << 16;

    /// <summary>For each effort, how many sets of a chain the lower bound evaluates. The first are shared by many chains, and cached.</summary>
    private static readonly int[] Depths = [2, 5, 12];

    private readonly Dependency _dependency;
    private readonly Lazy<ChebyshevChains>? _chebyshev;
    private readonly RegionByDefinition? _definition;
    private readonly ConcurrentDictionary<FeatureSet, double> _cache = new();
    private int _cached;

    public OnDemandMeasure(Dependency dependency, double? knownTotal = null)
        : base(dependency.System.Features)
    {
        _dependency = dependency;
        _chebyshev = dependency.IsChebyshev ? new(() => new ChebyshevChains(dependency)) : null;
        _definition = dependency.IsChebyshev ? null : new RegionByDefinition(dependency);
        Total = knownTotal ?? Evaluate(FeatureSet.All(FeatureCount));
    }

    public override double Total { get; }

    internal int CachedSets => _cache.Count;

    internal override double ChainCost => _dependency.Anchors.Count * _dependency.ChainCostPerAnchor;

    internal override int BoundEfforts => Depths.Length;

    public static OnDemandMeasure Read(ModelReader reader, int featureCount)
    {
        var kind = new DependencyKind(reader.Flag("dependency"), reader.Choice<SubsetDistance>("subset distance"), reader.Choice<Implicator>("implicator"));
        var system = DecisionSystem.Read(reader, featureCount);
        return new OnDemandMeasure(new Dependency(system, Anchors.Read(reader, system.Rows), kind), reader.Number("measure total"));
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

    internal override double Evaluate(FeatureSet features) => _cache.TryGetValue(features, out double value) ? value : EvaluateAndCache(features);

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
            if (bound.Effort > 1 || !TryCachedPrefixes(order[..depth], values))
            {
                EvaluatePrefixes(order[..depth], values[..depth]);
            }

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

    /// <summary>Declines features past 63, whose sets would have to be allocated.</summary>
    private bool TryCachedPrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        ulong mask = 0;
        for (int i = 0; i < features.Length; i++)
        {
            if (features[i] >= 64)
            {
                return false;
            }

            values[i] = Evaluate(FeatureSet.FromMask(mask |= 1UL << features[i]));
        }

        return true;
    }

    /// <summary>Always in ascending feature order, so that a value is the same whether or not it was cached.</summary>
    private double EvaluateAndCache(FeatureSet features)
    {
        if (features == default)
        {
            return 0;
        }

        double[] values = new double[features.Count];
        EvaluatePrefixes([.. features], values);
        if (Interlocked.Increment(ref _cached) % CacheCapacity == 0)
        {
            _cache.Clear();
        }

        return _cache[features] = values[^1];
    }
}
