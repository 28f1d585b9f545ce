namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Finds, eight rivals at a time, the few that could still lower a cell of a <see cref="NearestRivalTable"/>.</summary>
/// <remarks>
/// Only a rival's gaps below the nearest distance can lower a cell, and only cells of sets of those features. No such cell
/// exceeds the cell of all of them, which is therefore a tighter limit. Repeating this leaves most rivals without any gap below
/// their limit.
/// </remarks>
/// <param name="columns">The system's values from <see cref="Lanes.Interleave"/>, a chunk in each row.</param>
/// <param name="offsets">What is added to each row's gaps, if anything.</param>
internal sealed class RivalSieve(DecisionSystem system, RowMatrix<Vector256<float>> columns, float[]? offsets)
{
    public const int ChunkVectors = 8;
    public const int ChunkRows = ChunkVectors * Lanes.Count;

    // Each round rules out a few more features, so wider rows gain from more rounds.
    private readonly int _rounds = 1 + (system.Features / 6);
    private readonly Aligned<float> _gaps = new(system.Features * ChunkRows);
    private readonly Aligned<float> _limits = new(ChunkRows);
    private readonly Aligned<float> _masks = new(ChunkRows);
    private readonly Vector256<float>[]? _offsets = offsets is null ? null : WideRow.Pad([.. offsets, .. new float[ChunkRows]]);

    /// <summary>For each row of the last chunk, the value below which its gaps may matter.</summary>
    public ReadOnlySpan<float> Limits => _limits.Span;

    /// <summary>A bit for each row of the chunk that has a gap below its limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public ulong Sift(int anchor, int chunk, ReadOnlySpan<float> cells)
    {
        StoreGaps(anchor, chunk);
        var limits = Lanes.Vectors(_limits.Span);
        var masks = MemoryMarshal.Cast<float, int>(_masks.Span);
        limits.Fill(Vector256.Create(cells[0]));
        for (int round = 0; round < _rounds; round++)
        {
            FindLargeGaps();
            for (int vector = 0; vector < limits.Length; vector++)
            {
                limits[vector] = Lanes.Min(limits[vector], Lanes.Gather(cells, masks.Slice(vector * Lanes.Count, Lanes.Count)));
            }
        }

        FindLargeGaps();
        var all = Vector256.Create((1 << system.Features) - 1);
        ulong open = 0;
        for (int vector = 0; vector < ChunkVectors; vector++)
        {
            open |= (ulong)Lanes.Below(Lanes.Vectors(_masks.Span)[vector], all.AsSingle()) << (vector * Lanes.Count);
        }

        return open;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void StoreGaps(int anchor, int chunk)
    {
        var own = system.Values[anchor];
        var values = columns[chunk];
        var gaps = Lanes.Vectors(_gaps.Span)[..values.Length];
        for (int feature = 0; feature < own.Length; feature++)
        {
            var x = Vector256.Create(own[feature]);
            var cap = Vector256.Create(system.Caps[feature]);
            var from = values.Slice(feature * ChunkVectors, ChunkVectors);
            var to = gaps.Slice(feature * ChunkVectors, ChunkVectors);
            for (int vector = 0; vector < ChunkVectors; vector += 4)
            {
                to[vector] = Lanes.Gap(x, from[vector], cap);
                to[vector + 1] = Lanes.Gap(x, from[vector + 1], cap);
                to[vector + 2] = Lanes.Gap(x, from[vector + 2], cap);
                to[vector + 3] = Lanes.Gap(x, from[vector + 3], cap);
            }
        }

        for (int i = 0; _offsets is not null && i < gaps.Length; i++)
        {
            gaps[i] += _offsets[(chunk * ChunkVectors) + (i % ChunkVectors)];
        }
    }

    /// <summary>Sets each row's mask to the features whose gap is not below its limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindLargeGaps()
    {
        int features = system.Features;
        var all = Vector256.Create((1 << features) - 1);
        for (int vector = 0; vector < ChunkVectors; vector += 4)
        {
            var limits = Lanes.Vectors(_limits.Span).Slice(vector, 4);
            var masks = Lanes.Vectors(_masks.Span).Slice(vector, 4);
            var limitA = limits[0];
            var limitB = limits[1];
            var limitC = limits[2];
            var limitD = limits[3];
            Debug.Assert(((features - 1) * ChunkVectors) + vector + 3 < Lanes.Vectors(_gaps.Span).Length);
            ref var gaps = ref Lanes.Vectors(_gaps.Span)[vector];
            Vector256<int> a = default,
                b = default,
                c = default,
                d = default,
                bit = Vector256<int>.One;
            for (int feature = 0; feature < features; feature++, bit += bit)
            {
                ref var gap = ref Unsafe.Add(ref gaps, feature * ChunkVectors);
                a |= bit & Vector256.LessThan(gap.AsInt32(), limitA.AsInt32());
                b |= bit & Vector256.LessThan(Unsafe.Add(ref gap, 1).AsInt32(), limitB.AsInt32());
                c |= bit & Vector256.LessThan(Unsafe.Add(ref gap, 2).AsInt32(), limitC.AsInt32());
                d |= bit & Vector256.LessThan(Unsafe.Add(ref gap, 3).AsInt32(), limitD.AsInt32());
            }

            masks[0] = (a ^ all).AsSingle();
            masks[1] = (b ^ all).AsSingle();
            masks[2] = (c ^ all).AsSingle();
            masks[3] = (d ^ all).AsSingle();
        }
    }
}
