namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>γ or δ for any number of features, evaluated from the training rows when asked.</summary>
internal sealed class OnDemandMeasure : MonotoneMeasure
{
    private const int CachedDepth = 6;
    private const int LastFeatureInMask = 63;

    /// <summary>For each effort, how many sets of a chain the lower bound evaluates.</summary>
    private static readonly int[] Depths = [3, 6, 12];

    private readonly Lazy<ChebyshevChains>? _chebyshev;
    private readonly RegionByDefinition? _definition;
    private readonly Lazy<SubsetCache> _cache = new(() => new SubsetCache());
    private readonly Lazy<RoundedMeasure?> _rounded;

    public OnDemandMeasure(Dependency dependency, double? knownTotal = null)
        : base(dependency.System.Features)
    {
        Dependency = dependency;
        _chebyshev = dependency.IsChebyshev ? new(() => new ChebyshevChains(dependency)) : null;
        _definition = dependency.IsChebyshev ? null : new RegionByDefinition(dependency);
        _rounded = new(() => RoundedMeasure.Of(this));
        Total = knownTotal ?? Evaluate(FeatureSet.All(FeatureCount));
    }

    public override double Total { get; }

    public Dependency Dependency { get; }

    /// <summary>A measure that is all but proportional to this one, and quicker; null if there is none.</summary>
    public RoundedMeasure? Rounded => _rounded.Value;

    internal override double ChainCost => Dependency.Anchors.Count * Dependency.ChainCostPerAnchor;

    internal override int BoundEfforts => Depths.Length;

    internal override double[] Tabulate() => DependencyTable.Compute(Dependency, new Execution());

    /// <summary>Always in ascending feature order, so that a value is the same whether or not it was cached.</summary>
    internal override double Evaluate(FeatureSet features)
    {
        double weight = 0;
        if (features == default || _cache.Value.TryGet(features, out weight))
        {
            return weight;
        }

        double[] values = new double[features.Count];
        OfPrefixes([.. features], values);
        _cache.Value.Add(features, values[^1]);
        return values[^1];
    }

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        if (bound.IsExact)
        {
            OfPrefixes(order, values);
        }
        else if (!bound.Upper)
        {
            // By monotonicity, the last evaluated set bounds all the later ones.
            int depth = Math.Min(order.Length, Depths[Math.Min(bound.Effort, Depths.Length) - 1]);
            OfShortPrefixes(order[..depth], values[..depth]);
            values[depth..].Fill(values[depth - 1]);
        }
        else if (_chebyshev is not null)
        {
            _chebyshev.Value.Evaluate(order, values, upperBound: true);
        }
        else
        {
            values.Fill(Total);
        }

        values[^1] = Total;
    }

    private void OfPrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        _chebyshev?.Value.Evaluate(features, values, upperBound: false);
        _definition?.EvaluateChain(features, values);
    }

    /// <summary>
    /// Short prefixes recur from chain to chain. They go through the cache if their sets need no allocation, and if their
    /// values cannot depend on the order of the features, as a sum's rounding does.
    /// </summary>
    private void OfShortPrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        if (_chebyshev is null || features.Length > CachedDepth || features.ContainsAnyExceptInRange(0, LastFeatureInMask))
        {
            OfPrefixes(features, values);
        }
        else if (!_cache.Value.TryGetPrefixes(features, values))
        {
            OfPrefixes(features, values);
            _cache.Value.AddPrefixes(features, values);
        }
    }
}

/// <summary>
/// Remembers the weights of sets in a fixed number of slots; a new set replaces the one in its slot. Thread-safe.
/// </summary>
internal sealed class SubsetCache
{
    public const int Capacity = 1 << 16;

    // An unused slot holds the empty set with its true weight, 0.
    private readonly (FeatureSet Set, double Weight)[] _slots = new (FeatureSet, double)[Capacity];

    public bool TryGet(FeatureSet set, out double weight)
    {
        lock (_slots)
        {
            (var stored, weight) = _slots[set.GetHashCode() & (Capacity - 1)];
            return stored == set;
        }
    }

    public void Add(FeatureSet set, double weight)
    {
        lock (_slots)
        {
            _slots[set.GetHashCode() & (Capacity - 1)] = (set, weight);
        }
    }

    public bool TryGetPrefixes(ReadOnlySpan<int> features, Span<double> weights)
    {
        ulong mask = 0;
        for (int i = 0; i < features.Length; i++)
        {
            mask |= 1UL << features[i];
            if (!TryGet(FeatureSet.FromMask(mask), out weights[i]))
            {
                return false;
            }
        }

        return true;
    }

    public void AddPrefixes(ReadOnlySpan<int> features, ReadOnlySpan<double> weights)
    {
        ulong mask = 0;
        for (int i = 0; i < features.Length; i++)
        {
            mask |= 1UL << features[i];
            Add(FeatureSet.FromMask(mask), weights[i]);
        }
    }
}
