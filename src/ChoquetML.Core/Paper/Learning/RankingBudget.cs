using ChoquetML.Core.Common.Distances;
using ChoquetML.Core.Common.Votes;
using ChoquetML.Core.Paper.FuzzyRough;
using ChoquetML.Core.Paper.Neighbors;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>Tells whether ranking a shortlist fits <see cref="DependencyPlan.RankingBudget"/>.</summary>
/// <remarks>
/// How many rows are in doubt varies tenfold between tables of one size, so it is counted on some training rows. Work is
/// counted, not timed, so the answer is the same on every machine.
/// </remarks>
internal static class RankingBudget
{
    private const int Queries = 64;

    public static bool Allows(Metric metric, Shortlist[] shortlists, FitContext context)
    {
        var index = new PointIndex(context.Points, metric, shortlists);
        var votes = new VoteRule(FitSettings.DefaultNeighbors, TieRule.All, VoteWeighting.Equal, 0);
        var searcher = index.CreateSearcher();
        searcher.Found.Stability = new VoteStability(index.RowsOfPoint, context.Outcomes, votes);
        int[] queries = [.. Sorting.Shuffled(index.Points.Rows, new Random(context.Settings.Seed)).Take(Queries)];
        foreach (int own in queries)
        {
            context.Execution.Cancellation.ThrowIfCancellationRequested();
            searcher.Found.CountedRows = point => point == own ? 0 : index.RowsOfPoint.Size(point);
            searcher.Search(index.Points[own], votes.Neighbors);
            if (searcher.Found.RankingCost > queries.Length * DependencyPlan.RankingBudget)
            {
                return false;
            }
        }

        return true;
    }
}
