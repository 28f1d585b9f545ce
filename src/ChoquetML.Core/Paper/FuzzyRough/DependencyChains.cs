namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Evaluates γ or δ on the prefixes of a list of features, and remembers sets that recur. Thread-safe.</summary>
internal sealed class DependencyChains(Dependency dependency)
{
    private const int CachedDepth = 6;
    private const int LastFeatureInMask = 63;

    private readonly Lazy<ChebyshevChains>? _chebyshev = dependency.IsChebyshev
        ? new(() => new ChebyshevChains(dependency))
        : null;
    private readonly RegionByDefinition? _definition = dependency.IsChebyshev ? null : new RegionByDefinition(dependency);
    private readonly Lazy<SubsetCache> _cache = new(() => new SubsetCache());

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

/// <summary>Chebyshev γ or δ on every prefix of a list of features, in one pass over the pairs of rows.</summary>
internal sealed class ChebyshevChains
{
    private readonly Dependency _dependency;
    private readonly AnchorBlock[] _blocks;
    private readonly RivalScan[] _sides;
    private readonly LukasiewiczRegion? _region;

    public ChebyshevChains(Dependency dependency)
    {
        var system = dependency.System;
        int[] order = Sorting.Identity(system.Rows);
        double[] equalImportance = [.. system.Caps.Select(_ => 1.0)];
        foreach (var (start, end) in system.Classes.Distinct().Select(system.ClassRange))
        {
            SpatialOrder.ArrangeInplace(system.Values, order.AsSpan(start..end), Lanes.Count, equalImportance);
        }

        var weightsOf = dependency
            .Anchors.Rows.Zip(dependency.Anchors.Weights)
            .ToLookup(anchor => anchor.First, anchor => anchor.Second);
        _dependency = dependency;
        _blocks =
        [
            .. order
                .Where(weightsOf.Contains)
                .GroupBy(row => system.Classes[row])
                .SelectMany(rows => rows.Chunk(Lanes.Count))
                .Select(rows => BlockOf(system, rows, [.. rows.Select(row => weightsOf[row].Sum())])),
        ];
        _sides = [.. Rivals.OfPositiveRegion(system).Select(rivals => new RivalScan(system, order, rivals, _blocks))];
        _region = system.CreateLukasiewiczRegion();
    }

    public static double Bytes(Dependency dependency) =>
        sizeof(float)
        * (double)dependency.Sides
        * dependency.System.Features
        * (dependency.System.Rows + ((RivalScan.CloseRivals + 1.0) * dependency.Anchors.Count));

    /// <summary>Sets <c>values[i]</c> to the measure of the first i + 1 features, or to a cheap upper bound on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<int> features, Span<double> values, bool upperBound)
    {
        using var nearest = new Rented<Vector256<float>>(2 * features.Length);
        using var laneTotals = new Rented<Vector256<double>>(2 * features.Length);
        var regions = nearest.Span[..features.Length];
        var totals = laneTotals.Span;
        bool worstRow = _dependency.Kind.WorstRow;
        totals.Fill(Vector256.Create(_dependency.Neutral));
        for (int block = 0; block < _blocks.Length; block++)
        {
            for (int side = 0; side < _sides.Length; side++)
            {
                var target = nearest.Span.Slice(side * features.Length, features.Length);
                if (upperBound)
                {
                    _sides[side].UpperBound(block, features, target);
                }
                else
                {
                    _sides[side].Exact(block, features, target);
                }
            }

            _region?.CombineInplace(Lanes.Floats(regions), Lanes.Floats(nearest.Span[features.Length..]));
            var lowerWeights = Vector256.Create(_blocks[block].Weights, 0);
            var upperWeights = Vector256.Create(_blocks[block].Weights, Lanes.Count / 2);
            for (int i = 0; i < regions.Length; i++)
            {
                Lanes.Accumulate(regions[i], lowerWeights, upperWeights, worstRow, ref totals[2 * i], ref totals[(2 * i) + 1]);
            }
        }

        for (int i = 0; i < features.Length; i++)
        {
            double total = _dependency.Neutral;
            foreach (double lane in MemoryMarshal.Cast<Vector256<double>, double>(totals.Slice(2 * i, 2)))
            {
                total = _dependency.Accumulate(total, lane, 1);
            }

            values[i] = total / _dependency.System.Unit;
        }
    }

    private static AnchorBlock BlockOf(DecisionSystem system, int[] anchors, double[] weights)
    {
        int spare = Lanes.Count - anchors.Length;
        int[] rows = [.. anchors, .. Enumerable.Repeat(anchors[0], spare)];
        return new AnchorBlock(
            [
                .. Enumerable
                    .Range(0, system.Features)
                    .Select(feature => Vector256.Create(Array.ConvertAll(rows, row => system.Values[row, feature]))),
            ],
            system.HasTargets ? (0, 0) : system.ClassRange(system.Classes[anchors[0]]),
            [.. weights, .. new double[spare]]
        );
    }
}
