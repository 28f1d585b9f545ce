namespace ChoquetML.Core.Paper.Search;

/// <summary>
/// Cascade ranking of a shortlist under a costly measure. Rows well before the k-th place are neighbours; those well behind are not.
/// Each reranker in turn ranks those in between more finely, which leaves fewer in doubt for the next.
/// </summary>
/// <param name="rerankers">Ever closer and dearer estimates of it. The last one decides.</param>
/// <param name="shortlist">Gives the candidates, nearest first under a cheaper distance.</param>
internal sealed class MarginSearcher(
    Metric metric,
    Metric[] rerankers,
    RowMatrix<double> points,
    (Shortlist Rule, Searcher Searcher) shortlist
) : Searcher(metric, points, shortlist.Searcher.Found)
{
    private readonly (Metric Reranker, double Margin)[] _steps = shortlist.Rule.Steps(rerankers);
    private readonly List<Candidate> _candidates = [];
    private readonly double[] _gaps = new double[points.Columns];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Search(ReadOnlySpan<double> query, int k)
    {
        shortlist.Searcher.Search(query, shortlist.Rule.SizeFor(k));
        if (Found.IsEarlyExit || Found.Items.IsEmpty)
        {
            return;
        }

        _candidates.Clear();
        _candidates.AddRange(Found.Items);
        var candidates = CollectionsMarshal.AsSpan(_candidates);
        int sure = 0;
        int places = k;
        foreach (var (reranker, margin) in _steps)
        {
            var (first, end) = Window(candidates[sure..], places, margin);
            places -= Found.RowsAt(candidates.Slice(sure, first));
            candidates = candidates[..(sure + end)];
            sure += first;
            if (candidates.Length - sure <= 1 || CanExitEarly(candidates, sure))
            {
                break;
            }

            Found.RankingCost += (candidates.Length - sure) * reranker.Measures.ChainCost;
            MeasureInplace(query, candidates[sure..], reranker);
            candidates[sure..].Sort();
        }

        if (sure < candidates.Length)
        {
            Found.Choose(candidates[sure..], places);
            Found.Items.CopyTo(candidates[sure..]);
            candidates = candidates[..(sure + Found.Items.Length)];
        }

        bool isEarlyExit = Found.Stability is { } stability && (!stability.NeedsDistances || stability.IsUnanimous(candidates));
        if (!isEarlyExit)
        {
            MeasureInplace(query, candidates, Metric);
        }

        // All that are left vote, in whatever order their distances put them.
        Found.Choose(candidates, Found.RowsAt(candidates));
        Found.IsEarlyExit = isEarlyExit;
    }

    /// <summary>Whether the scores are the same however the doubt ends.</summary>
    private bool CanExitEarly(ReadOnlySpan<Candidate> candidates, int sure) =>
        Found.Stability is { } stability
        && (stability.IsUnanimous(candidates) || (shortlist.Rule.TiesAreRare && stability.AreAlike(candidates[sure..])));

    /// <summary>Of some points in order: the first that is not sure to get one of the places, and the first that is sure not to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int First, int End) Window(ReadOnlySpan<Candidate> sorted, int places, double margin)
    {
        int last = 0;
        int rows = Found.RowsAt(sorted[0].Point);
        while (rows < places && last < sorted.Length - 1)
        {
            last++;
            rows += Found.RowsAt(sorted[last].Point);
        }

        // A point with rows to spare holds the next place too.
        double next =
            rows > places ? sorted[last].Distance
            : last + 1 < sorted.Length ? sorted[last + 1].Distance
            : double.PositiveInfinity;
        int first = 0;
        while (first <= last && sorted[first].Distance * (1 + margin) < next)
        {
            first++;
        }

        int end = last + 1;
        while (end < sorted.Length && sorted[end].Distance <= sorted[last].Distance * (1 + margin))
        {
            end++;
        }

        return (first, end);
    }

    private void MeasureInplace(ReadOnlySpan<double> query, Span<Candidate> candidates, Metric under)
    {
        foreach (ref var candidate in candidates)
        {
            candidate = candidate with { Distance = under.Distance(query, Points[candidate.Point], _gaps) };
        }
    }
}
