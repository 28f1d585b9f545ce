namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Evaluates γ or δ on the prefixes of a list of features, and remembers sets that recur. Thread-safe.</summary>
internal sealed class DependencyChains
{
    private const int CachedDepth = 6;
    private const int LastFeatureInMask = 63;

    private readonly Lazy<ChebyshevChains>? _chebyshev;
    private readonly RegionByDefinition? _definition;
    private readonly Lazy<SubsetCache> _cache = new(() => new SubsetCache());

    public DependencyChains(Dependency dependency)
    {
        _chebyshev = dependency.IsChebyshev ? new(() => new ChebyshevChains(dependency)) : null;
        _definition = dependency.IsChebyshev ? null : new RegionByDefinition(dependency);
    }

    /// <summary>Always in ascending feature order, so that a value is the same whether or not it was cached.</summary>
    public double OfSet(FeatureSet features)
    {
        if (_cache.Value.TryGet(features, out double weight))
        {
            return weight;
        }

        double[] values = new double[features.Count];
        OfPrefixes([.. features], values);
        _cache.Value.Add(features, values[^1]);
        return values[^1];
    }

    public void OfPrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        _chebyshev?.Value.Evaluate(features, values, upperBound: false);
        _definition?.EvaluateChain(features, values);
    }

    /// <summary>
    /// Short prefixes recur from chain to chain. They go through the cache if their sets need no allocation, and if their
    /// values cannot depend on the order of the features, as a sum's rounding does.
    /// </summary>
    public void OfShortPrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        if (_chebyshev is null || features.Length > CachedDepth || features.ContainsAnyExceptInRange(0, LastFeatureInMask))
        {
            OfPrefixes(features, values);
        }
        else if (!TryRecall(features, values))
        {
            OfPrefixes(features, values);
            Remember(features, values);
        }
    }

    /// <summary>Cheap upper bounds on the prefixes; false if there are none.</summary>
    public bool TryBoundAbove(ReadOnlySpan<int> features, Span<double> values)
    {
        _chebyshev?.Value.Evaluate(features, values, upperBound: true);
        return _chebyshev is not null;
    }

    private bool TryRecall(ReadOnlySpan<int> features, Span<double> values)
    {
        ulong mask = 0;
        for (int i = 0; i < features.Length; i++)
        {
            mask |= 1UL << features[i];
            if (!_cache.Value.TryGet(FeatureSet.FromMask(mask), out values[i]))
            {
                return false;
            }
        }

        return true;
    }

    private void Remember(ReadOnlySpan<int> features, ReadOnlySpan<double> values)
    {
        ulong mask = 0;
        for (int i = 0; i < features.Length; i++)
        {
            mask |= 1UL << features[i];
            _cache.Value.Add(FeatureSet.FromMask(mask), values[i]);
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
}
