using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ChoquetML;

/// <summary>One anchor's Chebyshev distance to its nearest rival, on every set of features at once. One instance serves one thread.</summary>
/// <remarks>
/// A rival with gap t in some feature is within t on every set that avoids its larger gaps. So each gap lowers one cell, and a
/// closing pass hands each cell's value on to the smaller sets. Cells are indexed by the features left out: cell 0 is the full set.
/// </remarks>
/// <param name="system">The rows.</param>
/// <param name="padded">The system's values from <see cref="WideRow.Pad(Table{float})"/>.</param>
/// <param name="rivals">Which rows compete.</param>
internal sealed class NearestRivalTable(DecisionSystem system, Table<float> padded, Rivals rivals)
{
    private const int ChunkRows = 64;
    private const int LargestStride = 32;

    /// <summary>For each 8-bit mask, the numbers of its set bits packed to the front.</summary>
    private static readonly Vector256<int>[] PackedLanes = [.. Enumerable.Range(0, 256).Select(
        mask => Vector256.Create([.. FeatureSet.FromMask((ulong)mask), .. new int[Lanes.Count]]))];

    private readonly Vector256<float>[] _caps = WideRow.Pad(system.Caps);
    private readonly Vector256<float>[] _realLanes = WideRow.Pad([.. system.Caps.Select(_ => float.PositiveInfinity)]);
    private readonly float[] _gaps = new float[ChunkRows * LargestStride];
    private readonly int[] _smallGaps = new int[(ChunkRows * LargestStride) + Lanes.Count];

    public float[] Cells { get; } = new float[Math.Max(Lanes.Count, 1 << system.Features)];

    public void Fill(int anchor)
    {
        var (start, end) = system.ClassRange(system.Classes[anchor]);
        Cells.AsSpan().Fill(float.PositiveInfinity);
        switch (rivals.Kind)
        {
            case RivalKind.OtherClasses:
                Visit(anchor, 0, start);
                Visit(anchor, end, system.Rows);
                break;
            case RivalKind.OwnClass when system.HasTwin[anchor] || end - start == 1:
                Cells[0] = 0;
                break;
            case RivalKind.OwnClass:
                Visit(anchor, start, anchor);
                Visit(anchor, anchor + 1, end);
                break;
            default:
                Cells[0] = rivals.Offsets![anchor];
                Visit(anchor, 0, system.Rows);
                break;
        }

        SubsetMinimum.SpreadInplace(Lanes.Vectors(Cells));
    }

    private void Visit(int anchor, int start, int end)
    {
        switch (_caps.Length)
        {
            case 1:
                Visit<UpTo8>(anchor, start, end);
                break;
            case 2:
                Visit<UpTo16>(anchor, start, end);
                break;
            default:
                Visit<UpTo24>(anchor, start, end);
                break;
        }
    }

    private void Visit<TWidth>(int anchor, int start, int end)
        where TWidth : struct, IRowWidth
    {
        for (; start < end; start += ChunkRows)
        {
            LowerCells<TWidth>(ListSmallGaps<TWidth>(anchor, start, Math.Min(ChunkRows, end - start)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Stride<TWidth>()
        where TWidth : struct, IRowWidth => TWidth.Vectors == 3 ? LargestStride : TWidth.Vectors * Lanes.Count;

    /// <summary>Stores the gaps of a chunk of rivals and lists, without a branch, those below the nearest distance so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ListSmallGaps<TWidth>(int anchor, int start, int rows)
        where TWidth : struct, IRowWidth
    {
        ref float gaps = ref MemoryMarshal.GetArrayDataReference(_gaps);
        ref int listed = ref MemoryMarshal.GetArrayDataReference(_smallGaps);
        ref var packedLanes = ref MemoryMarshal.GetArrayDataReference(PackedLanes);
        float[]? offsets = rivals.Offsets;
        nuint count = 0;
        for (int vector = 0; vector < TWidth.Vectors; vector++)
        {
            var own = Vector256.Create<float>(padded[anchor][(vector * Lanes.Count)..]);
            var cap = _caps[vector];
            var limit = Lanes.Min(Vector256.Create(Cells[0]), _realLanes[vector]);
            var places = Vector256.Create(vector * Lanes.Count);
            ref float values = ref padded[start, vector * Lanes.Count];
            for (int row = 0; row < rows; row++)
            {
                var gap = Lanes.Gap(Vector256.LoadUnsafe(ref values, (nuint)(row * TWidth.Vectors * Lanes.Count)), own, cap);
                gap = offsets is null ? gap : gap + Vector256.Create(offsets[start + row]);
                gap.StoreUnsafe(ref gaps, (nuint)((row * Stride<TWidth>()) + (vector * Lanes.Count)));
                uint small = Lanes.Below(gap, limit);
                (Unsafe.Add(ref packedLanes, small) + places).StoreUnsafe(ref listed, count);
                count += (uint)BitOperations.PopCount(small);
                places += Vector256.Create(Stride<TWidth>());
            }
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LowerCells<TWidth>(int count)
        where TWidth : struct, IRowWidth
    {
        ref float gaps = ref MemoryMarshal.GetArrayDataReference(_gaps);
        var cells = MemoryMarshal.Cast<float, int>(Cells.AsSpan());
        foreach (int place in _smallGaps.AsSpan(0, count))
        {
            ref float gap = ref Unsafe.Add(ref gaps, (uint)place);
            ref int cell = ref cells[(int)WideRow.Above<TWidth>(ref Unsafe.Add(ref gaps, (uint)(place & -Stride<TWidth>())), Vector256.Create(gap))];
            int bits = Unsafe.As<float, int>(ref gap);
            if (bits < cell)
            {
                cell = bits;
            }
        }
    }
}
