using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChoquetML.Core.Paper.Neighbors;

/// <summary>How a gap enters a weighted sum, and how the sum becomes a distance.</summary>
internal interface INorm
{
    static abstract Vector256<float> Term(Vector256<float> gap);

    static abstract Vector256<float> Root(Vector256<float> sum);
}

internal readonly struct ManhattanNorm : INorm
{
    public static Vector256<float> Term(Vector256<float> gap) => gap;

    public static Vector256<float> Root(Vector256<float> sum) => sum;
}

internal readonly struct EuclideanNorm : INorm
{
    public static Vector256<float> Term(Vector256<float> gap) => gap * gap;

    public static Vector256<float> Root(Vector256<float> sum) => Vector256.Sqrt(sum);
}

/// <summary>
/// The weighted sum of gaps for many points or boxes at once: the distance under an additive measure, else a lower bound.
/// </summary>
internal static class LinearBound<TNorm>
    where TNorm : struct, INorm
{
    /// <summary>Writes the bounds of a leaf's 32 points, and returns a bit for each one below the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static uint OfLeaf(BoxTree tree, int leaf, ReadOnlySpan<float> query, float limit, Span<Vector256<float>> bounds)
    {
        ReadOnlySpan<float> weights = tree.Weights.AsSpan(0, query.Length),
            caps = tree.Frame.Caps.AsSpan(0, query.Length);
        Debug.Assert(tree.Leaves[leaf].Length == query.Length * BoxTree.LeafVectors);
        ref var values = ref tree.Leaves[leaf, 0];
        Vector256<float> a = default,
            b = default,
            c = default,
            d = default;
        for (int feature = 0; feature < query.Length; feature++, values = ref Unsafe.Add(ref values, BoxTree.LeafVectors))
        {
            var x = Vector256.Create(query[feature]);
            var weight = Vector256.Create(weights[feature]);
            var cap = Vector256.Create(caps[feature]);
            a += weight * TNorm.Term(Lanes.Gap(x, values, cap));
            b += weight * TNorm.Term(Lanes.Gap(x, Unsafe.Add(ref values, 1), cap));
            c += weight * TNorm.Term(Lanes.Gap(x, Unsafe.Add(ref values, 2), cap));
            d += weight * TNorm.Term(Lanes.Gap(x, Unsafe.Add(ref values, 3), cap));
        }

        bounds[0] = TNorm.Root(a);
        bounds[1] = TNorm.Root(b);
        bounds[2] = TNorm.Root(c);
        bounds[3] = TNorm.Root(d);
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
        ReadOnlySpan<float> weights = tree.Weights.AsSpan(0, query.Length),
            caps = tree.Frame.Caps.AsSpan(0, query.Length);
        ReadOnlySpan<Vector256<float>> low = level.Low[parent][..query.Length],
            high = level.High[parent][..query.Length];
        Vector256<float> sum = default;
        for (int feature = 0; feature < query.Length; feature++)
        {
            var gap = Lanes.GapToRange(
                Vector256.Create(query[feature]),
                low[feature],
                high[feature],
                Vector256.Create(caps[feature])
            );
            sum += Vector256.Create(weights[feature]) * TNorm.Term(gap);
        }

        return TNorm.Root(sum);
    }
}
