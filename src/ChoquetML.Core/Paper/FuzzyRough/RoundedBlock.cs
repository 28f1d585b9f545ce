namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Thirty-two anchors of one class side by side, as bytes, with the means to find their nearest rivals.</summary>
internal sealed class RoundedBlock
{
    public const int Anchors = 32;
    public const int RivalsAtOnce = 8;

    /// <summary>Nanoseconds for one feature and eight rivals.</summary>
    public const double CostOfStep = 5;

    // On many features, an anchor's nearest rival is all but always one of so many close ones.
    private const int CloseCount = 32;
    private const int StepsBetweenChecks = 4;

    private readonly Vector256<byte>[] _own;
    private readonly float[] _weights;
    private readonly byte[] _caps;
    private readonly uint[][] _rivals;

    // For each eight close rivals, and each feature, their gaps from each anchor.
    private readonly Aligned<Vector256<byte>>[] _closeGaps;

    // Each anchor's distance from its nearest rival on all features, which no subset exceeds.
    private readonly Vector256<byte> _farthest;

    /// <param name="caps">The gap of each category; 0 for a number.</param>
    /// <param name="rivals">The rows of the other classes.</param>
    /// <param name="spreadRivals">The same from <see cref="Spread"/>.</param>
    public RoundedBlock(
        RowMatrix<byte> values,
        byte[] caps,
        (int Row, float Weight)[] anchors,
        int[] rivals,
        uint[][] spreadRivals
    )
    {
        _own = new Vector256<byte>[values.Columns];
        _weights = [.. anchors.Select(anchor => anchor.Weight), .. new float[Anchors - anchors.Length]];
        _caps = caps;
        _rivals = spreadRivals;
        var closeEights = spreadRivals.Take(CloseCount / RivalsAtOnce);
        _closeGaps = [.. closeEights.Select(_ => new Aligned<Vector256<byte>>(values.Columns * RivalsAtOnce))];
        for (int lane = 0; lane < Anchors; lane++)
        {
            for (int feature = 0; feature < values.Columns; feature++)
            {
                MemoryMarshal.AsBytes(_own.AsSpan(feature))[lane] = values[anchors[lane % anchors.Length].Row, feature];
            }
        }

        var close = MeasureRivals(values, rivals);
        _farthest = close.Nearest;
        for (int lane = 0; lane < anchors.Length; lane++)
        {
            FillCloseGaps(lane, values, anchors[lane].Row, Array.ConvertAll(close.Of(lane, CloseCount), place => rivals[place]));
        }
    }

    /// <summary>The anchors' weights, and 0 for a lane without one.</summary>
    public ReadOnlySpan<Vector256<float>> Weights => Lanes.Vectors(_weights);

    /// <summary>Nanoseconds for one feature with all rivals.</summary>
    public double CostOfFeature => CostOfStep * _rivals.Length;

    /// <summary>The same with the close rivals only.</summary>
    public double CloseCostOfFeature => CostOfStep * _closeGaps.Length;

    /// <summary>For each feature, each of eight rivals' value four times over, which a plain load spreads over a vector.</summary>
    public static uint[] Spread(RowMatrix<byte> values, int[] rows)
    {
        const uint FourTimes = 0x01010101;
        uint[] spread = new uint[values.Columns * RivalsAtOnce];
        for (int place = 0; place < spread.Length; place++)
        {
            spread[place] = FourTimes * values[rows[place % RivalsAtOnce % rows.Length], place / RivalsAtOnce];
        }

        return spread;
    }

    /// <summary>Lowers the distances on each prefix of some features to those of the nearest rivals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void ScanAll(ReadOnlySpan<int> order, Span<Vector256<byte>> nearest)
    {
        var (own, caps, farthest) = (_own, _caps, _farthest);
        nearest = nearest[..order.Length];
        foreach (uint[] eight in _rivals)
        {
            FourRivals first = default,
                second = default;
            for (int i = 0; i < order.Length; i++)
            {
                int feature = order[i];
                var theirs = eight.AsSpan(feature * RivalsAtOnce, RivalsAtOnce);
                var least =
                    caps[feature] == 0
                        ? Vector256.Min(first.AddNumber(own[feature], theirs), second.AddNumber(own[feature], theirs[4..]))
                        : Vector256.Min(
                            first.AddCategory(own[feature], theirs, caps[feature]),
                            second.AddCategory(own[feature], theirs[4..], caps[feature])
                        );
                nearest[i] = Vector256.Min(nearest[i], least);

                // Distances only grow, so these rivals can be no anchor's nearest on a longer prefix.
                if (i % StepsBetweenChecks == StepsBetweenChecks - 1 && Vector256.GreaterThanAll(least, farthest))
                {
                    break;
                }
            }
        }
    }

    /// <summary>The same with the close rivals only, for two orders in one go, while their gaps are in the cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ScanClose(
        ReadOnlySpan<int> order,
        Span<Vector256<byte>> nearest,
        ReadOnlySpan<int> otherOrder,
        Span<Vector256<byte>> otherNearest
    )
    {
        foreach (var eight in _closeGaps)
        {
            ScanEight(eight.Span, order, nearest);
            ScanEight(eight.Span, otherOrder, otherNearest);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> AbsoluteGap(Vector256<byte> own, Vector256<byte> theirs) =>
        Vector256.Max(own, theirs) - Vector256.Min(own, theirs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<byte> CategoryGap(Vector256<byte> own, Vector256<byte> theirs, byte cap) =>
        Vector256.AndNot(Vector256.Create(cap), Vector256.Equals(own, theirs));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private CloseRivals MeasureRivals(RowMatrix<byte> values, int[] rivals)
    {
        var close = new CloseRivals(rivals.Length);
        var gaps = new Vector256<byte>[_own.Length];
        for (int place = 0; place < rivals.Length; place++)
        {
            for (int feature = 0; feature < gaps.Length; feature++)
            {
                var theirs = Vector256.Create(values[rivals[place], feature]);
                gaps[feature] =
                    _caps[feature] == 0 ? AbsoluteGap(_own[feature], theirs) : CategoryGap(_own[feature], theirs, _caps[feature]);
            }

            close.Measure(place, gaps);
        }

        return close;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCloseGaps(int lane, RowMatrix<byte> values, int anchor, int[] close)
    {
        for (int place = 0; place < _closeGaps.Length * RivalsAtOnce; place++)
        {
            var theirs = values[close[place % close.Length]];
            var eight = _closeGaps[place / RivalsAtOnce].Span;
            for (int feature = 0; feature < theirs.Length; feature++)
            {
                int apart = Math.Abs(values[anchor, feature] - theirs[feature]);
                var gaps = MemoryMarshal.AsBytes(eight[((feature * RivalsAtOnce) + (place % RivalsAtOnce))..]);
                gaps[lane] = apart == 0 || _caps[feature] == 0 ? (byte)apart : _caps[feature];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ScanEight(ReadOnlySpan<Vector256<byte>> eight, ReadOnlySpan<int> order, Span<Vector256<byte>> nearest)
    {
        nearest = nearest[..order.Length];
        FourRivals first = default,
            second = default;
        for (int i = 0; i < order.Length; i++)
        {
            var gaps = eight.Slice(order[i] * RivalsAtOnce, RivalsAtOnce);
            var least = Vector256.Min(
                first.Add(gaps[0], gaps[1], gaps[2], gaps[3]),
                second.Add(gaps[4], gaps[5], gaps[6], gaps[7])
            );
            nearest[i] = Vector256.Min(nearest[i], least);
        }
    }

    /// <summary>The running distances to four rivals, kept in registers. Each step returns the least of them.</summary>
    private struct FourRivals
    {
        private Vector256<byte> _a,
            _b,
            _c,
            _d;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<byte> AddNumber(Vector256<byte> own, ReadOnlySpan<uint> theirs) =>
            Add(
                AbsoluteGap(own, Broadcast(theirs[0])),
                AbsoluteGap(own, Broadcast(theirs[1])),
                AbsoluteGap(own, Broadcast(theirs[2])),
                AbsoluteGap(own, Broadcast(theirs[3]))
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<byte> AddCategory(Vector256<byte> own, ReadOnlySpan<uint> theirs, byte cap) =>
            Add(
                CategoryGap(own, Broadcast(theirs[0]), cap),
                CategoryGap(own, Broadcast(theirs[1]), cap),
                CategoryGap(own, Broadcast(theirs[2]), cap),
                CategoryGap(own, Broadcast(theirs[3]), cap)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector256<byte> Broadcast(uint fourTimes) => Vector256.Create(fourTimes).AsByte();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<byte> Add(Vector256<byte> a, Vector256<byte> b, Vector256<byte> c, Vector256<byte> d)
        {
            _a = Vector256.Max(_a, a);
            _b = Vector256.Max(_b, b);
            _c = Vector256.Max(_c, c);
            _d = Vector256.Max(_d, d);
            return Vector256.Min(Vector256.Min(_a, _b), Vector256.Min(_c, _d));
        }
    }
}
