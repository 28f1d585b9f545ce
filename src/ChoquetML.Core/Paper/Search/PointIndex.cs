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
        bool needsScan = first.Rule.IsCustom || first.Measures.Reduced.BoundEfforts > 0 || first.Measures.Reduced.Total == 0;
        _tree = needsScan ? null : new BoxTree(first, Points);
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

    public Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties, Func<int, bool>? condition = null)
    {
        var searcher = _idle.TryTake(out var idle) ? idle : CreateSearcher();
        var rows = new List<Neighbor>();
        searcher.Found.CountedRows = condition is null ? null : candidate => RowsOfPoint[candidate].ToArray().Count(condition);
        searcher.Search(point, k);
        searcher.Found.CountedRows = null;
        searcher.Found.ListRows(k, condition is null ? ties : TieRule.All, rows);
        _idle.Add(searcher);
        return [.. rows.Where(row => condition?.Invoke(row.Row) ?? true).Take(ties == TieRule.First ? k : int.MaxValue)];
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
