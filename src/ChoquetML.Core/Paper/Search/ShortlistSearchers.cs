namespace ChoquetML.Core.Paper.Search;

/// <summary>Ranks a shortlist under a compact measure. Estimates discard most candidates, and the metric decides among the others.</summary>
internal sealed class CompactSearcher(
    Metric metric,
    RowMatrix<double> points,
    CompactEstimator estimator,
    (Shortlist Rule, Searcher Searcher) shortlist
) : Searcher(metric, points, shortlist.Searcher.Found)
{
    private readonly List<Candidate> _candidates = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Search(ReadOnlySpan<double> query, int k)
    {
        shortlist.Searcher.Search(query, shortlist.Rule.SizeFor(k));
        if (Found.TryExitEarly())
        {
            return;
        }

        CollectionsMarshal.SetCount(_candidates, Found.Items.Length);
        var candidates = CollectionsMarshal.AsSpan(_candidates);
        estimator.LargestGap = 0;
        for (int place = 0; place < candidates.Length; place++)
        {
            int point = Found.Items[place].Point;
            candidates[place] = new Candidate(point, estimator.Distance(query, Points[point]));
        }

        Found.Choose(candidates, k);
        double limit = (Found.Kth * (1 + (2 * Tolerance.Tie))) + (2 * CompactEstimator.Error * estimator.LargestGap);
        Found.Reset(k);
        foreach (var (point, estimate) in candidates)
        {
            if (estimate <= limit)
            {
                Found.Add(point, Distance(query, point));
            }
        }

        Found.Finish();
    }
}

/// <summary>
/// Best-first search under a costly measure. It always tightens the lowest of the candidates' lower bounds, so only points that could
/// be neighbours are evaluated exactly. Without a shortlist every point is a candidate, and the result is exact.
/// </summary>
internal sealed class RefiningSearcher(
    Metric metric,
    RowMatrix<double> points,
    NeighborList found,
    (Shortlist Rule, Searcher Searcher)? shortlist
) : Searcher(metric, points, found)
{
    private readonly int _efforts = metric.Measures.Reduced.BoundEfforts;
    private readonly PriorityQueue<(int Point, int Effort), double> _byBound = new();

    public override void Search(ReadOnlySpan<double> query, int k)
    {
        _byBound.Clear();
        if (shortlist is var (rule, searcher))
        {
            searcher.Search(query, rule.SizeFor(k));
            if (Found.TryExitEarly())
            {
                return;
            }

            foreach (var candidate in searcher.Found.Items)
            {
                _byBound.Enqueue((candidate.Point, 0), 0);
            }
        }
        else
        {
            for (int point = 0; point < Points.Rows; point++)
            {
                if (Found.RowsAt(point) > 0)
                {
                    _byBound.Enqueue((point, 0), 0);
                }
            }
        }

        Found.Reset(k);
        while (_byBound.TryDequeue(out var next, out double bound) && bound <= Found.Kth * (1 + (2 * Tolerance.Tie)))
        {
            if (next.Effort < _efforts)
            {
                _byBound.Enqueue((next.Point, next.Effort + 1), Distance(query, next.Point, new ChainBound(next.Effort + 1)));
            }
            else
            {
                Found.Add(next.Point, Distance(query, next.Point));
            }
        }

        Found.Finish();
    }
}
