using System.Collections.Concurrent;
using ChoquetML.Core.Paper.FuzzyRough;

namespace ChoquetML.Core.Paper.Search;

/// <summary>Rows ready for search. Equal rows are stored once, so data that is nearly all ties stays fast.</summary>
internal sealed class PointIndex : IRowSearch
{
    private readonly BoxTree? _tree;
    private readonly Extent _extent;
    private readonly Lazy<Metric[]> _rerankers;
    private readonly ConcurrentBag<Searcher> _idle = [];

    /// <param name="rows">One point for each row.</param>
    /// <param name="metric">The distance.</param>
    /// <param name="shortlists">Ever dearer distances that narrow the candidates down first; none for exact search.</param>
    public PointIndex(RowMatrix<double> rows, Metric metric, Shortlist[] shortlists)
    {
        Metric = metric;
        Shortlists = shortlists;
        RowsOfPoint = rows.GroupEqualRows();
        Points = RowsOfPoint.Count == rows.Rows ? rows : rows.TakeRows(RowsOfPoint.Firsts());
        _extent = new Extent(Points, metric);
        _rerankers = new(() => RerankersOf(metric));
        var first = MetricOf(0);
        _tree =
            first.Rule.IsCustom || first.Measures.Reduced.BoundEfforts > 0 || first.Measures.Reduced.Total == 0
                ? null
                : new BoxTree(first, Points);
    }

    public Metric Metric { get; }

    public Shortlist[] Shortlists { get; }

    public Grouping RowsOfPoint { get; }

    public RowMatrix<double> Points { get; }

    /// <inheritdoc cref="Extent.TieReach"/>
    public double TieReach => _extent.TieReach;

    public int RowCount => RowsOfPoint.GroupOf.Length;

    /// <summary>Ever closer estimates of a costly distance, the last of which ranks rows all but as it does.</summary>
    public static Metric[] RerankersOf(Metric metric) =>
        metric.Measures.Parts is [{ Measure: OnDemandMeasure { Rounded: { } rounded }, Alpha: var alpha }]
            ? [.. rounded.Mixtures(alpha).Select(metric.With)]
            : [metric];

    public ReadOnlySpan<double> PointOfRow(int row) => Points[RowsOfPoint.GroupOf[row]];

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => Metric.Distance(x, y);

    public Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties)
    {
        var searcher = _idle.TryTake(out var idle) ? idle : CreateSearcher();
        var rows = new List<Neighbor>();
        searcher.Search(point, k);
        ListRows(searcher.Found, k, ties, rows);
        _idle.Add(searcher);
        return [.. rows];
    }

    public Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties, Func<int, bool> condition)
    {
        var searcher = _idle.TryTake(out var idle) ? idle : CreateSearcher();
        var rows = new List<Neighbor>();
        searcher.Found.CountedRows = candidate => RowsOfPoint[candidate].ToArray().Count(condition);
        searcher.Search(point, k);
        searcher.Found.CountedRows = null;
        ListRows(searcher.Found, k, TieRule.All, rows);
        _idle.Add(searcher);
        return [.. rows.Where(neighbor => condition(neighbor.Row)).Take(ties == TieRule.First ? k : int.MaxValue)];
    }

    public Searcher CreateSearcher()
    {
        var found = new NeighborList(RowsOfPoint, _extent.TieReach);
        var first = MetricOf(0);
        Searcher searcher = _tree switch
        {
            null when first.Measures.Reduced.BoundEfforts > 0 => new RefiningSearcher(first, Points, found, null),
            null => new ScanSearcher(first, Points, found),
            _ when _tree.Table is not null => new TreeSearcher<TrimmedSum>(_tree, first, Points, found),
            _ when first.Power == 2 => new TreeSearcher<EuclideanSum>(_tree, first, Points, found),
            _ => new TreeSearcher<ManhattanSum>(_tree, first, Points, found),
        };
        for (int stage = 0; stage < Shortlists.Length; stage++)
        {
            searcher = Refining(stage, searcher);
        }

        return new FarSearcher(searcher, _extent, Metric, Points);
    }

    /// <summary>
    /// Lists the rows of a finished search, nearest first, and the earlier row first among ties at the k-th place.
    /// </summary>
    /// <param name="found">The finished search.</param>
    /// <param name="k">The number of rows that was sought.</param>
    /// <param name="ties">Whether to list all ties or stop at k rows.</param>
    /// <param name="rows">Receives the rows.</param>
    public void ListRows(NeighborList found, int k, TieRule ties, List<Neighbor> rows)
    {
        rows.Clear();
        int untied = 0;
        foreach (var (point, distance) in found.Items)
        {
            var members = RowsOfPoint[point];
            foreach (int row in ties == TieRule.All ? members : members[..Math.Min(k, members.Length)])
            {
                rows.Add(new Neighbor(row, distance));
            }

            untied = distance < found.Kth - found.TieWidth ? rows.Count : untied;
        }

        var listed = CollectionsMarshal.AsSpan(rows);
        if (ties == TieRule.First && rows.Count > k)
        {
            listed[untied..].Sort(static (x, y) => x.Row - y.Row);
            rows.RemoveRange(k, rows.Count - k);
        }

        listed[..rows.Count].Sort(static (x, y) => x.Distance == y.Distance ? x.Row - y.Row : x.Distance.CompareTo(y.Distance));
        if (found.TrueDistance is not { } trueDistance)
        {
            return;
        }

        // True distances may round out of order, and the order found is the better one.
        double farthest = 0;
        foreach (ref var neighbor in listed[..rows.Count])
        {
            farthest = Math.Max(farthest, trueDistance(RowsOfPoint.GroupOf[neighbor.Row]));
            neighbor = neighbor with { Distance = farthest };
        }
    }

    /// <summary>The searcher that ranks what one shortlist passes on.</summary>
    private Searcher Refining(int stage, Searcher earlier)
    {
        var (metric, shortlist) = (MetricOf(stage + 1), (Shortlists[stage], earlier));
        if (Shortlists[stage].HasMargins)
        {
            return new MarginSearcher(metric, _rerankers.Value, Points, shortlist);
        }

        return CompactEstimator.Of(metric) is { } estimator
            ? new CompactSearcher(metric, Points, estimator, shortlist)
            : new RefiningSearcher(metric, Points, earlier.Found, shortlist);
    }

    private Metric MetricOf(int stage) => stage < Shortlists.Length ? Shortlists[stage].Metric : Metric;
}
