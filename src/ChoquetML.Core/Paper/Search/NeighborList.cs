namespace ChoquetML.Core.Paper.Search;

/// <summary>A distinct training point and its distance from a query.</summary>
internal readonly record struct Candidate(int Point, double Distance) : IComparable<Candidate>
{
    public int CompareTo(Candidate other) =>
        Distance < other.Distance ? -1
        : Distance > other.Distance ? 1
        : Point - other.Point;
}

/// <summary>
/// Collects the points that hold the k nearest rows, and every point tied with the k-th. It is reused between queries.
/// </summary>
/// <param name="tieReach">The distance beyond which ties get no wider.</param>
internal sealed class NeighborList(Grouping rowsOfPoint, double tieReach)
{
    private Candidate[] _items = new Candidate[64];

    // A max-heap of the k smallest distances, filled with infinity at the start.
    private double[] _smallest = [];
    private int _k;
    private int _count;

    /// <summary>If set, how many of a point's rows count. A point without any is not collected.</summary>
    public Func<int, int>? CountedRows { get; set; }

    /// <summary>Gives a point's distance from the query itself, if the listed ones are from a query that was pulled in.</summary>
    public Func<int, double>? TrueDistance { get; set; }

    /// <summary>If set, the search is only for this vote's scores.</summary>
    public VoteStability? Stability { get; set; }

    /// <summary>Whether the search stopped once the scores were settled, so that the points and distances only stand in.</summary>
    public bool IsEarlyExit { get; set; }

    /// <summary>Estimated nanoseconds that all searches so far have spent on rows in doubt.</summary>
    public double RankingCost { get; set; }

    public Span<Candidate> Items => _items.AsSpan(0, _count);

    /// <summary>The k-th smallest distance so far.</summary>
    public double Kth => _smallest[0];

    /// <summary>How far from <see cref="Kth"/> a distance may be and still tie with it.</summary>
    public double TieWidth => Tolerance.Tie * Math.Min(Kth, tieReach);

    public int RowsAt(int point) => CountedRows?.Invoke(point) ?? rowsOfPoint.Size(point);

    public int RowsAt(ReadOnlySpan<Candidate> points)
    {
        int rows = 0;
        foreach (var (point, _) in points)
        {
            rows += RowsAt(point);
        }

        return rows;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(int k)
    {
        _k = Math.Min(k, rowsOfPoint.GroupOf.Length);
        _count = 0;
        IsEarlyExit = false;
        _smallest = _smallest.Length < _k ? new double[_k] : _smallest;
        _smallest.AsSpan(0, _k).Fill(double.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int point, double distance)
    {
        int rows = RowsAt(point);
        if (rows == 0)
        {
            return;
        }

        if (_count == _items.Length)
        {
            Array.Resize(ref _items, 2 * _count);
        }

        _items[_count] = new Candidate(point, distance);
        _count++;
        for (; rows > 0 && distance < _smallest[0]; rows--)
        {
            ReplaceLargest(distance);
        }
    }

    /// <summary>Starts again with these points, which must not be <see cref="Items"/>, and finishes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Choose(ReadOnlySpan<Candidate> points, int k)
    {
        Reset(k);
        foreach (var (point, distance) in points)
        {
            if (distance <= Kth * (1 + Tolerance.Tie))
            {
                Add(point, distance);
            }
        }

        Finish();
    }

    /// <summary>Lets a shortlist stand in for the neighbours, if the scores are the same whichever of its points vote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryExitEarly()
    {
        IsEarlyExit = Stability?.IsUnanimous(Items) == true;
        return IsEarlyExit;
    }

    /// <summary>Drops the points beyond a distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void KeepWithin(double limit)
    {
        int kept = 0;
        foreach (var item in Items)
        {
            _items[kept] = item;
            kept += item.Distance <= limit ? 1 : 0;
        }

        _count = kept;
    }

    /// <summary>Sorts the points, nearest first, and drops those behind the ties at the k-th row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish()
    {
        Sort(Items);
        for (int i = 0, rows = 0; i < _count; i++)
        {
            rows += RowsAt(_items[i].Point);
            if (rows >= _k)
            {
                _smallest[0] = _items[i].Distance;
                KeepWithin(Kth + TieWidth);
                return;
            }
        }
    }

    /// <summary>Lists the rows of a finished search for k rows, nearest first, and the earlier row first among ties.</summary>
    public void ListRows(int k, TieRule ties, List<Neighbor> rows)
    {
        rows.Clear();
        int untied = 0;
        foreach (var (point, distance) in Items)
        {
            var members = rowsOfPoint[point];
            foreach (int row in ties == TieRule.All ? members : members[..Math.Min(k, members.Length)])
            {
                rows.Add(new Neighbor(row, distance));
            }

            untied = distance < Kth - TieWidth ? rows.Count : untied;
        }

        var listed = CollectionsMarshal.AsSpan(rows);
        if (ties == TieRule.First && rows.Count > k)
        {
            listed[untied..].Sort(static (x, y) => x.Row - y.Row);
            rows.RemoveRange(k, rows.Count - k);
        }

        listed[..rows.Count].Sort(static (x, y) => x.Distance == y.Distance ? x.Row - y.Row : x.Distance.CompareTo(y.Distance));
        if (TrueDistance is not { } trueDistance)
        {
            return;
        }

        // True distances may round out of order, and the order found is the better one.
        double farthest = 0;
        foreach (ref var neighbor in listed[..rows.Count])
        {
            farthest = Math.Max(farthest, trueDistance(rowsOfPoint.GroupOf[neighbor.Row]));
            neighbor = neighbor with { Distance = farthest };
        }
    }

    /// <summary>Most lists are a handful of points, for which the library's sort costs more to enter than to run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sort(Span<Candidate> items)
    {
        if (items.Length > 32)
        {
            items.Sort();
            return;
        }

        for (int i = 1; i < items.Length; i++)
        {
            for (int j = i; j > 0 && items[j].CompareTo(items[j - 1]) < 0; j--)
            {
                (items[j], items[j - 1]) = (items[j - 1], items[j]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReplaceLargest(double distance)
    {
        var heap = _smallest.AsSpan(0, _k);
        int place = 0;
        while ((2 * place) + 1 < heap.Length)
        {
            int left = (2 * place) + 1;
            int child = left + (left + 1 < heap.Length && heap[left + 1] > heap[left] ? 1 : 0);
            if (heap[child] <= distance)
            {
                break;
            }

            heap[place] = heap[child];
            place = child;
        }

        heap[place] = distance;
    }
}
