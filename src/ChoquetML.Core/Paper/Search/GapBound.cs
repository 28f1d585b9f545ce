namespace ChoquetML.Core.Paper.Search;

/// <summary>
/// The weighted sum of gaps for many points or boxes at once: the distance under an additive measure, else a lower bound.
/// </summary>
internal static class GapBound<TSum>
    where TSum : struct, IGapSum
{
    /// <summary>Writes the bounds of a leaf's 32 points, and returns a bit for each one below the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint OfLeaf(BoxTree tree, int leaf, ReadOnlySpan<float> query, float limit, Span<Vector256<float>> bounds)
    {
        ReadOnlySpan<float> weights = tree.Weights.OfFeatures.AsSpan(0, query.Length),
            caps = tree.Frame.Caps.AsSpan(0, query.Length);
        Debug.Assert(tree.Leaves[leaf].Length == query.Length * BoxTree.LeafVectors);
        ref var values = ref tree.Leaves[leaf, 0];
        TSum a = default,
            b = default,
            c = default,
            d = default;
        for (int feature = 0; feature < query.Length; feature++, values = ref Unsafe.Add(ref values, BoxTree.LeafVectors))
        {
            var x = Vector256.Create(query[feature]);
            var weight = Vector256.Create(weights[feature]);
            var cap = Vector256.Create(caps[feature]);
            a.Add(Lanes.Gap(x, values, cap), weight);
            b.Add(Lanes.Gap(x, Unsafe.Add(ref values, 1), cap), weight);
            c.Add(Lanes.Gap(x, Unsafe.Add(ref values, 2), cap), weight);
            d.Add(Lanes.Gap(x, Unsafe.Add(ref values, 3), cap), weight);
        }

        bounds[0] = a.Result(tree.Weights);
        bounds[1] = b.Result(tree.Weights);
        bounds[2] = c.Result(tree.Weights);
        bounds[3] = d.Result(tree.Weights);
        return Below(bounds, limit);
    }

    /// <summary>A bit for each of a leaf's bounds that is below the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Below(ReadOnlySpan<Vector256<float>> bounds, float limit)
    {
        var limits = Vector256.Create(limit);
        return Lanes.Below(bounds[0], limits)
            | (Lanes.Below(bounds[1], limits) << 8)
            | (Lanes.Below(bounds[2], limits) << 16)
            | (Lanes.Below(bounds[3], limits) << 24);
    }

    /// <summary>The bounds of the eight boxes under one parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vector256<float> OfBoxes(BoxTree tree, BoxLevel level, int parent, ReadOnlySpan<float> query)
    {
        ReadOnlySpan<float> weights = tree.Weights.OfFeatures.AsSpan(0, query.Length),
            caps = tree.Frame.Caps.AsSpan(0, query.Length);
        ReadOnlySpan<Vector256<float>> low = level.Low[parent][..query.Length],
            high = level.High[parent][..query.Length];
        TSum sum = default;
        for (int feature = 0; feature < query.Length; feature++)
        {
            var gap = Lanes.GapToRange(
                Vector256.Create(query[feature]),
                low[feature],
                high[feature],
                Vector256.Create(caps[feature])
            );
            sum.Add(gap, Vector256.Create(weights[feature]));
        }

        return sum.Result(tree.Weights);
    }
}

/// <summary>Takes in the gaps to eight points or boxes, feature by feature, and gives their distances or lower bounds.</summary>
internal interface IGapSum
{
    void Add(Vector256<float> gap, Vector256<float> weight);

    Vector256<float> Result(BoundWeights weights);
}

internal struct ManhattanSum : IGapSum
{
    private Vector256<float> _sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector256<float> gap, Vector256<float> weight) => _sum += weight * gap;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<float> Result(BoundWeights weights) => _sum;
}

internal struct EuclideanSum : IGapSum
{
    private Vector256<float> _sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector256<float> gap, Vector256<float> weight) => _sum += weight * (gap * gap);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<float> Result(BoundWeights weights) => Vector256.Sqrt(_sum);
}

/// <summary>A weighted sum in which the two largest gaps have weights of their own besides; see <see cref="BoundWeights"/>.</summary>
internal struct TrimmedSum : IGapSum
{
    private Vector256<float> _sum,
        _largest,
        _second;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vector256<float> gap, Vector256<float> weight)
    {
        _sum += weight * gap;
        _second = Lanes.Max(_second, Lanes.Min(_largest, gap));
        _largest = Lanes.Max(_largest, gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Vector256<float> Result(BoundWeights weights) =>
        Lanes.Max(_sum + (weights.OfLargest * _largest) + (weights.OfSecond * _second), Vector256<float>.Zero);
}
