namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>
/// One anchor's Chebyshev distance to its nearest rival, on every set of features at once. One instance serves one thread.
/// </summary>
/// <remarks>
/// A rival with gap t in some feature is within t on every set that avoids its larger gaps. So each gap lowers one cell, and a
/// closing pass hands each cell's value on to the smaller sets. Cells are indexed by the features left out: cell 0 is the full
/// set. A table closed on a sample of the rivals already shows that most gaps of the others cannot lower any cell.
/// </remarks>
/// <param name="padded">The system's values from <see cref="WideRow.Pad(RowMatrix{float})"/>.</param>
/// <param name="columns">The same values as <see cref="RivalSieve"/> takes them.</param>
internal sealed class NearestRivalTable(
    DecisionSystem system,
    RowMatrix<float> padded,
    RowMatrix<Vector256<float>> columns,
    Rivals rivals
)
{
    private const int ChunkRows = RivalSieve.ChunkRows;
    private const int LargestStride = 32;

    // Closing this many cells costs about as much as visiting one rival.
    private const int CellsPerRival = 16;

    /// <summary>For each 8-bit mask, the numbers of its set bits packed to the front.</summary>
    private static readonly Vector256<int>[] PackedLanes = Array.ConvertAll(Sorting.Identity(256), mask =>
        Vector256.Create([.. FeatureSet.FromMask((ulong)mask), .. new int[Lanes.Count]])
    );

    private readonly Vector256<float>[] _caps = WideRow.Pad(system.Caps);
    private readonly Aligned<float> _gaps = new(ChunkRows * LargestStride);
    private readonly Aligned<float> _cells = new(Math.Max(Lanes.Count, 1 << system.Features));
    private readonly RivalSieve _sieve = new(system, columns, rivals.Offsets);
    private readonly int[] _smallGaps = new int[(ChunkRows * LargestStride) + Lanes.Count];

    public Span<float> Cells => _cells.Span;

    public void Fill(int anchor)
    {
        var (start, end) = system.ClassRange(system.Classes[anchor]);
        (Range before, Range after) = rivals.Kind switch
        {
            RivalKind.OtherClasses => (..start, end..system.Rows),
            RivalKind.OwnClass => (start..anchor, (anchor + 1)..end),
            _ => (..system.Rows, ..0),
        };
        int count = before.End.Value - before.Start.Value + after.End.Value - after.Start.Value;
        if (rivals.Kind == RivalKind.OwnClass && (count == 0 || system.HasDuplicates[anchor]))
        {
            Cells.Clear();
            return;
        }

        Cells.Fill(float.PositiveInfinity);
        Cells[0] = rivals.Offsets?[anchor] ?? float.PositiveInfinity;

        // Each round takes every so many chunks, twice as many as the round before, and is worth its closing pass.
        int spacing = 1;
        while (count / (2 * spacing) >= Math.Max(ChunkRows, Cells.Length / CellsPerRival))
        {
            spacing *= 2;
        }

        for (int done = 0; spacing > 0; spacing /= 2)
        {
            Visit(anchor, before, spacing, done);
            Visit(anchor, after, spacing, done);
            SubsetMinimum.SpreadInplace(Lanes.Vectors(Cells));
            done = spacing;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int anchor, Range rows, int spacing, int doneSpacing)
    {
        int start = rows.Start.Value;
        int end = rows.End.Value;
        int firstChunk = start / ChunkRows;
        for (int step = 0; start < end && (firstChunk + step) * ChunkRows < end; step += spacing)
        {
            if (doneSpacing > 0 && step % doneSpacing == 0)
            {
                continue;
            }

            int chunk = firstChunk + step;
            int first = chunk * ChunkRows;
            ulong open =
                _sieve.Sift(anchor, chunk, Cells)
                & (ulong.MaxValue << Math.Max(0, start - first))
                & (ulong.MaxValue >> Math.Max(0, first + ChunkRows - end));
            switch (_caps.Length)
            {
                case 1:
                    LowerCells<UpTo8>(ListSmallGaps<UpTo8>(anchor, first, open));
                    break;
                case 2:
                    LowerCells<UpTo16>(ListSmallGaps<UpTo16>(anchor, first, open));
                    break;
                default:
                    LowerCells<UpTo24>(ListSmallGaps<UpTo24>(anchor, first, open));
                    break;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Stride<TWidth>()
        where TWidth : struct, IRowWidth => TWidth.Vectors == 3 ? LargestStride : TWidth.Vectors * Lanes.Count;

    /// <summary>
    /// Stores the gaps of the open rivals row by row and lists, without a branch, those below the rival's limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int ListSmallGaps<TWidth>(int anchor, int first, ulong open)
        where TWidth : struct, IRowWidth
    {
        ref float gaps = ref MemoryMarshal.GetReference(_gaps.Span);
        ref int places = ref MemoryMarshal.GetArrayDataReference(_smallGaps);
        ref var packedLanes = ref MemoryMarshal.GetArrayDataReference(PackedLanes);
        var limits = _sieve.Limits;
        float[]? offsets = rivals.Offsets;
        Debug.Assert(padded.Columns == TWidth.Vectors * Lanes.Count);
        uint count = 0;
        for (int vector = 0; vector < TWidth.Vectors; vector++)
        {
            var own = Vector256.LoadUnsafe(ref padded[anchor, vector * Lanes.Count]);
            var cap = _caps[vector];
            uint features = ((1u << system.Features) - 1) >> (vector * Lanes.Count);
            ref float values = ref padded[first, vector * Lanes.Count];
            for (ulong left = open; left != 0; left &= left - 1)
            {
                int row = BitOperations.TrailingZeroCount(left);
                int place = (row * Stride<TWidth>()) + (vector * Lanes.Count);
                Debug.Assert(first + row < padded.Rows);
                Debug.Assert(place + Lanes.Count <= _gaps.Span.Length);
                var gap = Lanes.Gap(Vector256.LoadUnsafe(ref values, (uint)(row * TWidth.Vectors * Lanes.Count)), own, cap);
                gap = offsets is null ? gap : gap + Vector256.Create(offsets[first + row]);
                gap.StoreUnsafe(ref gaps, (uint)place);
                uint small = Lanes.Below(gap, Vector256.Create(limits[row])) & features;
                Debug.Assert(small < PackedLanes.Length && count + Lanes.Count <= _smallGaps.Length);
                (Unsafe.Add(ref packedLanes, small) + Vector256.Create(place)).StoreUnsafe(ref places, count);
                count += (uint)BitOperations.PopCount(small);
            }
        }

        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void LowerCells<TWidth>(int count)
        where TWidth : struct, IRowWidth
    {
        ref float gaps = ref MemoryMarshal.GetReference(_gaps.Span);
        ref float cells = ref MemoryMarshal.GetReference(Cells);
        foreach (int place in _smallGaps.AsSpan(0, count))
        {
            int rowStart = place & -Stride<TWidth>();
            Debug.Assert(place >= 0 && rowStart + Stride<TWidth>() <= _gaps.Span.Length);
            var threshold = Vector256.Create(Unsafe.Add(ref gaps, (uint)place));
            uint larger = WideRow.Above<TWidth>(ref Unsafe.Add(ref gaps, (uint)rowStart), threshold);
            Debug.Assert(larger < Cells.Length);
            ref float cell = ref Unsafe.Add(ref cells, larger);

            // A vector minimum, because a branch here would be unpredictable.
            cell = Vector128
                .Min(Vector128.CreateScalarUnsafe(cell).AsInt32(), threshold.GetLower().AsInt32())
                .AsSingle()
                .ToScalar();
        }
    }
}

/// <summary>
/// Replaces each cell of a table of non-negative floats by the minimum over the cells whose index is a subset of its own.
/// </summary>
internal static class SubsetMinimum
{
    /// <summary>Recurses so that most passes stay in the processor's cache, and takes two index bits in each pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SpreadInplace(Span<Vector256<float>> table)
    {
        if (table.Length < 4)
        {
            table[0] = WithinVector(table[0]);
            table[^1] = Lanes.Min(table[0], WithinVector(table[^1]));
            return;
        }

        int quarter = table.Length / 4;
        var neither = table[..quarter];
        var first = table.Slice(quarter, quarter);
        var second = table.Slice(2 * quarter, quarter);
        var both = table.Slice(3 * quarter, quarter);
        if (quarter <= 2)
        {
            foreach (ref var vector in table)
            {
                vector = WithinVector(vector);
            }

            for (int i = 1; quarter == 2 && i < table.Length; i += 2)
            {
                table[i] = Lanes.Min(table[i], table[i - 1]);
            }
        }
        else
        {
            SpreadInplace(neither);
            SpreadInplace(first);
            SpreadInplace(second);
            SpreadInplace(both);
        }

        for (int i = 0; i < neither.Length; i++)
        {
            var withFirst = Lanes.Min(first[i], neither[i]);
            var withSecond = Lanes.Min(second[i], neither[i]);
            both[i] = Lanes.Min(both[i], Lanes.Min(withFirst, withSecond));
            first[i] = withFirst;
            second[i] = withSecond;
        }
    }

    /// <summary>Shuffles the halves apart, because only 128-bit shuffles are fast on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> WithinVector(Vector256<float> cells)
    {
        var lower = WithinHalf(cells.GetLower().AsInt32());
        return Vector256.Create(lower, Vector128.Min(lower, WithinHalf(cells.GetUpper().AsInt32()))).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> WithinHalf(Vector128<int> cells)
    {
        cells = Vector128.Min(cells, Vector128.Shuffle(cells, Vector128.Create(0, 0, 2, 2)));
        return Vector128.Min(cells, Vector128.Shuffle(cells, Vector128.Create(0, 1, 0, 1)));
    }
}
