namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Eight anchors of one class side by side, one in each lane.</summary>
/// <param name="Values">One vector for each feature.</param>
/// <param name="Friends">The rows of their class, which are not their rivals; none for a numeric target.</param>
/// <param name="Weights">The anchors' weights; 0 in lanes that only fill the block.</param>
internal sealed record AnchorBlock(Vector256<float>[] Values, (int Start, int End) Friends, double[] Weights);

/// <summary>
/// The Chebyshev distance from a block of anchors to their nearest rivals, on every prefix of a list of features.
/// </summary>
/// <remarks>
/// The prefixes are nested, so one running maximum serves them all. Rivals are left as soon as they are farther than the
/// nearest one so far is on the longest prefix.
/// </remarks>
internal sealed class RivalScan
{
    /// <summary>How many of each anchor's nearest rivals are kept for the upper bound.</summary>
    public const int CloseRivals = 4;

    private const int RivalsAtOnce = 8;

    // Leaving this early saves less than the mispredicted branch costs.
    private const int UncheckedSteps = 4;

    private readonly RowMatrix<float> _values;
    private readonly float[] _offsets;
    private readonly float[] _caps;
    private readonly bool _isPlain;
    private readonly AnchorBlock[] _blocks;
    private readonly Vector256<float>[][] _closeGaps;

    /// <param name="order">
    /// The rows by class, with similar ones together so that those taken at once are left at the same time.
    /// </param>
    /// <param name="rivals">Gives the offsets.</param>
    public RivalScan(DecisionSystem system, int[] order, Rivals rivals, AnchorBlock[] blocks)
    {
        _values = system.Values.TakeRows(order);
        _offsets = [.. order.Select(row => rivals.Offsets?[row] ?? 0)];
        _caps = system.Caps;
        _isPlain = rivals.Offsets is null && _caps.All(float.IsInfinity);
        _blocks = blocks;
        _closeGaps = [.. Enumerable.Range(0, blocks.Length).Select(FindCloseRivals)];
    }

    private interface IGap
    {
        static abstract Vector256<float> Of(Vector256<float> x, float y, in float cap, in float offset);
    }

    /// <summary>Sets <c>nearest[i]</c> to the distances on the first i + 1 features.</summary>
    public void Exact(int block, ReadOnlySpan<int> features, Span<Vector256<float>> nearest)
    {
        UpperBound(block, features, nearest);
        var (own, (start, end), _) = _blocks[block];
        foreach (var (from, to) in (ReadOnlySpan<(int, int)>)[(0, start), (end, _values.Rows)])
        {
            if (_isPlain)
            {
                Scan<PlainGap>(own, from, to, features, nearest);
            }
            else
            {
                Scan<CappedGap>(own, from, to, features, nearest);
            }
        }
    }

    /// <summary>
    /// As <see cref="Exact"/> among the close rivals only. That is never too low, and nearly exact on large sets.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpperBound(int block, ReadOnlySpan<int> features, Span<Vector256<float>> nearest)
    {
        var closeGaps = _closeGaps[block];
        Vector256<float> a = default,
            b = default,
            c = default,
            d = default;
        for (int i = 0; i < features.Length; i++)
        {
            var gaps = closeGaps.AsSpan(features[i] * CloseRivals, CloseRivals);
            a = Lanes.Max(a, gaps[0]);
            b = Lanes.Max(b, gaps[1]);
            c = Lanes.Max(c, gaps[2]);
            d = Lanes.Max(d, gaps[3]);
            nearest[i] = Lanes.Min(Lanes.Min(a, b), Lanes.Min(c, d));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Scan<TGap>(
        Vector256<float>[] own,
        int start,
        int end,
        ReadOnlySpan<int> features,
        Span<Vector256<float>> nearest
    )
        where TGap : struct, IGap
    {
        // Seeing a rival twice changes no minimum: the last group overlaps the one before, and a short range repeats each row.
        int spacing = end - start < RivalsAtOnce ? 0 : 1;
        int last = end - 1 - (spacing * (RivalsAtOnce - 1));
        nint stride = spacing * _values.Columns;
        ref float caps = ref MemoryMarshal.GetArrayDataReference(_caps);
        nearest = nearest[..features.Length];
        for (int next = start; next < end; next += spacing == 0 ? 1 : RivalsAtOnce)
        {
            int row = Math.Min(next, last);
            Debug.Assert(row >= start && row + (spacing * (RivalsAtOnce - 1)) < Math.Min(_values.Rows, _offsets.Length));
            var limit = nearest[^1];
            ref float values = ref _values[row, 0];
            ref float offsets = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_offsets), row);
            ref float laterValues = ref Unsafe.Add(ref values, 4 * stride);
            ref float laterOffsets = ref Unsafe.Add(ref offsets, 4 * spacing);
            FourRivals<TGap> first = default,
                second = default;
            for (int i = 0; i < features.Length; i++)
            {
                int feature = features[i];
                Debug.Assert(feature < _caps.Length && feature < _values.Columns);
                var x = own[feature];
                ref float cap = ref Unsafe.Add(ref caps, feature);
                var least = Lanes.Min(
                    first.Extend(x, ref Unsafe.Add(ref values, feature), stride, in cap, ref offsets, spacing),
                    second.Extend(x, ref Unsafe.Add(ref laterValues, feature), stride, in cap, ref laterOffsets, spacing)
                );
                nearest[i] = Lanes.Min(nearest[i], least);
                if (i > UncheckedSteps && Lanes.Below(least, limit) == 0)
                {
                    break;
                }
            }
        }
    }

    private Vector256<float> GapWithOffset(int block, int row, int feature) =>
        CappedGap.Of(_blocks[block].Values[feature], _values[row, feature], in _caps[feature], in _offsets[row]);

    private Vector256<float>[] FindCloseRivals(int block)
    {
        // Each lane keeps its own sorted list, by an insertion that runs in all lanes at once.
        var distances = Enumerable.Repeat(Vector256.Create(float.PositiveInfinity), CloseRivals).ToArray();
        var (start, end) = _blocks[block].Friends;
        int first = start == 0 ? end : 0;
        var rivals = Enumerable.Repeat(Vector256.Create(first), CloseRivals).ToArray();
        for (int row = first; row < _values.Rows; row = row + 1 == start ? end : row + 1)
        {
            var distance = Vector256<float>.Zero;
            var rival = Vector256.Create(row);
            for (int feature = 0; feature < _values.Columns && Lanes.Below(distance, distances[^1]) != 0; feature++)
            {
                distance = Lanes.Max(distance, GapWithOffset(block, row, feature));
            }

            for (int place = 0; place < CloseRivals && Lanes.Below(distance, distances[^1]) != 0; place++)
            {
                var nearer = Vector256.LessThan(distance, distances[place]).AsInt32();
                (distances[place], distance) = (Lanes.Min(distance, distances[place]), Lanes.Max(distance, distances[place]));
                (rivals[place], rival) = (
                    Vector256.ConditionalSelect(nearer, rival, rivals[place]),
                    Vector256.ConditionalSelect(nearer, rivals[place], rival)
                );
            }
        }

        var gaps = new Vector256<float>[_values.Columns * CloseRivals];
        var cells = Lanes.Floats(gaps);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            int feature = cell / Lanes.Count / CloseRivals;
            int place = cell / Lanes.Count % CloseRivals;
            int lane = cell % Lanes.Count;
            cells[cell] = GapWithOffset(block, rivals[place][lane], feature)[lane];
        }

        return gaps;
    }

    /// <summary>The running distances to four consecutive rows, kept in registers.</summary>
    private struct FourRivals<TGap>
        where TGap : struct, IGap
    {
        private Vector256<float> _a,
            _b,
            _c,
            _d;

        /// <summary>Takes one more feature into the distances, and returns the least of them.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Extend(
            Vector256<float> x,
            ref float value,
            nint stride,
            in float cap,
            ref float offset,
            int spacing
        )
        {
            _a = Lanes.Max(_a, TGap.Of(x, value, in cap, in offset));
            _b = Lanes.Max(_b, TGap.Of(x, Unsafe.Add(ref value, stride), in cap, in Unsafe.Add(ref offset, spacing)));
            _c = Lanes.Max(_c, TGap.Of(x, Unsafe.Add(ref value, 2 * stride), in cap, in Unsafe.Add(ref offset, 2 * spacing)));
            _d = Lanes.Max(_d, TGap.Of(x, Unsafe.Add(ref value, 3 * stride), in cap, in Unsafe.Add(ref offset, 3 * spacing)));
            return Lanes.Min(Lanes.Min(_a, _b), Lanes.Min(_c, _d));
        }
    }

    /// <summary>For classes and numeric features, which need neither cap nor offset.</summary>
    private readonly struct PlainGap : IGap
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<float> Of(Vector256<float> x, float y, in float cap, in float offset) =>
            Vector256.Abs(x - Vector256.Create(y));
    }

    private readonly struct CappedGap : IGap
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector256<float> Of(Vector256<float> x, float y, in float cap, in float offset) =>
            Lanes.Gap(x, Vector256.Create(y), Vector256.Create(cap)) + Vector256.Create(offset);
    }
}

/// <summary>The rows among which an anchor's nearest is sought, and what is added to the distance of each.</summary>
/// <param name="Offsets">One non-negative value for each row, or none.</param>
internal sealed record Rivals(RivalKind Kind, float[]? Offsets = null)
{
    /// <summary>
    /// The minima that make a positive region: the nearest enemy, or the two of <see cref="LukasiewiczRegion"/>.
    /// </summary>
    public static Rivals[] OfPositiveRegion(DecisionSystem system)
    {
        Rivals All(Func<float, double> offsetOf) =>
            new(RivalKind.All, [.. system.Targets.Select(target => (float)(offsetOf(target) * system.Unit))]);
        return system.HasTargets ? [All(target => target), All(target => 1.0 - target)] : [new(RivalKind.OtherClasses)];
    }
}

internal enum RivalKind
{
    OtherClasses,
    OwnClass,
    All,
}
