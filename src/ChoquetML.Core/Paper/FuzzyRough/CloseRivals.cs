namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>
/// Picks, for each anchor of a <see cref="RoundedBlock"/>, the few rivals that are likely to be its nearest on a large set of
/// features.
/// </summary>
/// <remarks>
/// Leaving some features out can take away a rival's largest gaps. So the rivals are ranked in several ways, by their largest
/// gap, by their next largest ones and by the sum, and the picks go round those rankings.
/// </remarks>
internal sealed class CloseRivals(int rivals)
{
    private const int Rankings = 5;
    private const int SumRanking = Rankings - 1;

    // For each ranking by a gap, and each rival, that gap from each anchor.
    private readonly RowMatrix<Vector256<byte>> _largest = new RowMatrix<Vector256<byte>>(SumRanking, rivals);
    private readonly RowMatrix<Vector256<ushort>> _sums = new RowMatrix<Vector256<ushort>>(rivals, 2);

    /// <summary>Each anchor's distance from its nearest rival, on all features.</summary>
    public Vector256<byte> Nearest { get; private set; } = Vector256<byte>.AllBitsSet;

    /// <summary>Takes note of one rival's gaps from the anchors, a vector for each feature.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(int rival, ReadOnlySpan<Vector256<byte>> gaps)
    {
        Vector256<byte> first = default,
            second = default,
            third = default,
            fourth = default,
            fifth = default;
        Vector256<ushort> lower = default,
            upper = default;
        foreach (var gap in gaps)
        {
            fifth = Vector256.Max(fifth, Vector256.Min(fourth, gap));
            fourth = Vector256.Max(fourth, Vector256.Min(third, gap));
            third = Vector256.Max(third, Vector256.Min(second, gap));
            second = Vector256.Max(second, Vector256.Min(first, gap));
            first = Vector256.Max(first, gap);
            lower = AddWithoutOverflow(lower, Vector256.WidenLower(gap));
            upper = AddWithoutOverflow(upper, Vector256.WidenUpper(gap));
        }

        (_largest[0, rival], _largest[1, rival], _largest[2, rival], _largest[3, rival]) = (first, second, third, fifth);
        (_sums[rival, 0], _sums[rival, 1]) = (lower, upper);
        Nearest = Vector256.Min(Nearest, first);
    }

    /// <summary>At most so many different rivals of the anchor in one lane, the likeliest first.</summary>
    public int[] Of(int lane, int count)
    {
        int[][] rankings = [.. Enumerable.Range(0, Rankings).Select(ranking => Leaders(lane, ranking, count))];
        return [.. rankings[0].SelectMany((_, place) => rankings.Select(leaders => leaders[place])).Distinct().Take(count)];
    }

    private static Vector256<ushort> AddWithoutOverflow(Vector256<ushort> sum, Vector256<ushort> term) =>
        sum + Vector256.Min(term, ~sum);

    /// <summary>The first rivals of one ranking. The sum breaks ties, and then the rival's number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Leaders(int lane, int ranking, int count)
    {
        const int SumShift = 32;
        const int GapShift = 48;
        var sums = MemoryMarshal.Cast<Vector256<ushort>, ushort>(_sums.Values);
        var gaps = MemoryMarshal.AsBytes(ranking == SumRanking ? [] : _largest[ranking]);
        Span<long> least = stackalloc long[Math.Min(count, _sums.Rows)];
        least.Fill(long.MaxValue);
        for (int rival = 0; rival < _sums.Rows; rival++)
        {
            int cell = (rival * Vector256<byte>.Count) + lane;
            long key = ((gaps.IsEmpty ? 0L : gaps[cell]) << GapShift) | ((long)sums[cell] << SumShift) | (uint)rival;
            if (key < least[^1])
            {
                InsertInOrder(least, key);
            }
        }

        return Array.ConvertAll(least.ToArray(), key => (int)key);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void InsertInOrder(Span<long> sorted, long key)
    {
        int place = sorted.Length - 1;
        while (place > 0 && sorted[place - 1] > key)
        {
            sorted[place] = sorted[place - 1];
            place--;
        }

        sorted[place] = key;
    }
}
