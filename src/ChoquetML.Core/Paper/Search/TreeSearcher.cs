namespace ChoquetML.Core.Paper.Search;

/// <summary>Branch-and-bound search in a <see cref="BoxTree"/>.</summary>
/// <remarks>
/// The integral rises with every gap, so a bound for the gaps to a box holds for every point in it; the triangle inequality,
/// which does not hold, is never used. Single-precision bounds, widened by their worst rounding, only discard points.
/// <see cref="Metric"/> then decides among the few that are left.
/// </remarks>
internal sealed class TreeSearcher<TSum>(BoxTree tree, Metric metric, RowMatrix<double> points, NeighborList found)
    : Searcher(metric, points, found)
    where TSum : struct, IGapSum
{
    private const double FloatRounding = 1.2e-7;

    // Covers gaps whose squares are too small for a float.
    private const double Underflow = 1e-18;

    // Up to so many points of a leaf, putting them in order costs more than it saves.
    private const int FewOpen = 12;

    private readonly TableIntegral? _integral = tree.Table is null ? null : new TableIntegral(tree.Table, tree.Frame.Caps);
    private readonly Vector256<float>[] _query = WideRow.Pad(tree.Weights.OfFeatures);
    private readonly Vector256<float>[] _bounds = new Vector256<float>[BoxTree.LeafVectors];
    private readonly double[] _point = new double[points.Columns];
    private readonly float[] _copies = new float[tree.GroupOfCopy.Length];
    private readonly double _relativeSlack =
        1 + (2 * Tolerance.Tie) + (2 * FloatRounding * (tree.Weights.OfFeatures.Length + 48));

    // Whether the float value is the distance itself but for rounding, instead of only a lower bound.
    private readonly bool _estimatesDistance =
        metric.Measures.Reduced is AdditiveMeasure ? metric.Power is 1 or 2 : metric.Power == 1 && tree.Table is not null;
    private double _absoluteSlack;
    private float _limit;

    private Span<float> Query => Lanes.Floats(_query)[..tree.Weights.OfFeatures.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Search(ReadOnlySpan<double> query, int k)
    {
        query.CopyTo(_point);
        double largest = tree.Frame.Map(query, Query);
        _absoluteSlack = Underflow + (8 * FloatRounding * largest) + (2.5 * Disagreement(query));
        _limit = float.PositiveInfinity;
        Found.Reset(k);
        VisitBoxes(tree.Levels.Length - 1, 0);
        Found.KeepWithin(_limit);
        if (Found.TryExitEarly())
        {
            return;
        }

        foreach (ref var candidate in Found.Items)
        {
            candidate = candidate with { Distance = Distance(query, candidate.Point) };
        }

        Found.Finish();
    }

    /// <summary>
    /// How far a query moves apart the features that were identical in training. The bounds see only the first of each
    /// group, and no distance changes by more than its gaps do.
    /// </summary>
    private double Disagreement(ReadOnlySpan<double> query)
    {
        if (tree.CopiesFrame is null)
        {
            return 0;
        }

        double largest = tree.CopiesFrame.Map(query, _copies);
        double apart = 0;
        for (int i = 0; i < _copies.Length; i++)
        {
            apart = Math.Max(apart, Math.Abs((double)_copies[i] - Query[tree.GroupOfCopy[i]]));
        }

        return apart + tree.CopiesApart + (2 * FloatRounding * largest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitBoxes(int depth, int parent)
    {
        var level = tree.Levels[depth];
        int first = parent * Lanes.Count;

        // Each key is a bound with its child's number in the lowest bits, so the least key names the nearest box.
        var children = Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7);
        var done = Vector256.Create(int.MaxValue);
        var keys = Vector256.AndNot(GapBound<TSum>.OfBoxes(tree, level, parent, Query).AsInt32(), Vector256.Create(7)) | children;
        keys = Vector256.ConditionalSelect(Vector256.LessThan(children, Vector256.Create(level.Count - first)), keys, done);
        for (int key = Lanes.Least(keys); key < BitConverter.SingleToInt32Bits(_limit); key = Lanes.Least(keys))
        {
            keys = Vector256.ConditionalSelect(Vector256.Equals(keys, Vector256.Create(key)), done, keys);
            int box = first + (key & 7);
            if (depth == 0)
            {
                VisitLeaf(box);
            }
            else
            {
                VisitBoxes(depth - 1, box);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void VisitLeaf(int leaf)
    {
        int first = leaf * BoxTree.LeafSize;
        uint open = GapBound<TSum>.OfLeaf(tree, leaf, Query, _limit, _bounds);
        open &= uint.MaxValue >> Math.Max(0, first + BoxTree.LeafSize - tree.Order.Length);

        // While the limit is loose, the likeliest points go first, to tighten it before the others are tried.
        while (BitOperations.PopCount(open) > FewOpen)
        {
            int lane = LeastOpen(open);
            VisitPoint(first, lane);
            open &= ~(1u << lane) & GapBound<TSum>.Below(_bounds, _limit);
        }

        for (; open != 0; open &= open - 1)
        {
            VisitPoint(first, BitOperations.TrailingZeroCount(open));
        }
    }

    /// <summary>Of some points of the last leaf, one with about the least bound.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int LeastOpen(uint open)
    {
        const int LaneBits = BoxTree.LeafSize - 1;
        var least = Vector256.Create(int.MaxValue);
        var lanes = Vector256.Create(0, 1, 2, 3, 4, 5, 6, 7);
        var bits = Vector256.Create(1u, 2, 4, 8, 16, 32, 64, 128);
        foreach (var bounds in _bounds)
        {
            var isClosed = Vector256.Equals(bits & Vector256.Create(open), Vector256<uint>.Zero);
            var keys = Vector256.AndNot(bounds.AsInt32(), Vector256.Create(LaneBits)) | lanes;
            least = Vector256.Min(least, keys | (isClosed >>> 1).AsInt32());
            lanes += Vector256.Create(Lanes.Count);
            bits <<= Lanes.Count;
        }

        return Lanes.Least(least) & LaneBits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void VisitPoint(int first, int lane)
    {
        float value = Lanes.Floats(_bounds)[lane];
        if (_integral is not null && value < _limit)
        {
            value = _integral.Of(_query, ref tree.Rows![first + lane, 0]);
        }

        if (value < _limit)
        {
            Offer(tree.Order[first + lane], value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(int point, float value)
    {
        double distance = _estimatesDistance ? value : Distance(_point, point) * tree.Unit;
        if (distance <= _limit)
        {
            Found.Add(point, distance);
            _limit = (float)((Found.Kth * _relativeSlack) + _absoluteSlack);
        }
    }
}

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
        .. Sorting
            .Identity(caps.Length)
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
