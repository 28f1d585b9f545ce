using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ChoquetML.Core.Paper.Neighbors;

/// <summary>
/// A single-precision Choquet integral from a query to a point, without sorting. One instance serves one thread.
/// </summary>
/// <remarks>
/// Each gap counts with what its feature adds to the features with larger gaps, and one vector comparison gives that set as a
/// table index. The feature's number replaces the gap's five lowest bits, so that no two gaps tie.
/// </remarks>
internal sealed class TableIntegral(float[] table, float[] caps)
{
    private const int FeatureBits = 31;

    private readonly Vector256<float>[] _caps = WideRow.Pad(caps);
    private readonly Vector256<int>[] _featureNumbers =
    [
        .. Enumerable
            .Range(0, caps.Length)
            .Chunk(Lanes.Count)
            .Select(numbers => Vector256.Create([.. numbers, .. new int[Lanes.Count]])),
    ];

    private readonly float[] _keys = new float[Limits.TableFeatures];

    /// <summary>Both rows are padded to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Of(ReadOnlySpan<Vector256<float>> query, ref float point) =>
        query.Length switch
        {
            1 => Of<UpTo8>(query, ref point),
            2 => Of<UpTo16>(query, ref point),
            _ => Of<UpTo24>(query, ref point),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Of<TWidth>(ReadOnlySpan<Vector256<float>> query, ref float point)
        where TWidth : struct, IRowWidth
    {
        Debug.Assert(TWidth.Vectors == _caps.Length && TWidth.Vectors * Lanes.Count <= _keys.Length);
        ref float keys = ref MemoryMarshal.GetArrayDataReference(_keys);
        for (int vector = 0; vector < TWidth.Vectors; vector++)
        {
            nuint place = (nuint)(vector * Lanes.Count);
            var gap = Lanes.Gap(query[vector], Vector256.LoadUnsafe(ref point, place), _caps[vector]);
            (Vector256.AndNot(gap.AsInt32(), Vector256.Create(FeatureBits)) | _featureNumbers[vector])
                .AsSingle()
                .StoreUnsafe(ref keys, place);
        }

        // Padding lanes hold 0, which is above nothing, so every index stays inside the table.
        ref float weights = ref MemoryMarshal.GetArrayDataReference(table);
        float sum = 0;
        uint bit = 1;
        foreach (float key in _keys.AsSpan(0, caps.Length))
        {
            uint larger = WideRow.Above<TWidth>(ref keys, Vector256.Create(key));
            float gap = (Vector128.CreateScalarUnsafe(key).AsInt32() & Vector128.Create(~FeatureBits)).AsSingle().ToScalar();
            Debug.Assert((larger | bit) < table.Length);
            sum += gap * (Unsafe.Add(ref weights, larger | bit) - Unsafe.Add(ref weights, larger));
            bit <<= 1;
        }

        return sum;
    }
}
