using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ChoquetML.Core.Common.Distances;

namespace ChoquetML.Core.Paper.Neighbors;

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
        if (Found.TrySettle())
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
