using ChoquetML.Core.Common.Tasks;
using ChoquetML.Core.Common.Votes;
using ChoquetML.Core.Paper.Neighbors;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>Lists the voters of a training row as if the row, or its whole group, were not there.</summary>
internal sealed class OtherRows(PointIndex index, Outcomes outcomes)
{
    // A voter of which less than this share is left has only rounding left.
    private const double Rounding = 1e-9;

    private readonly PooledVoters _electorate = new(index.RowsOfPoint, outcomes);

    /// <summary>The rows of each group at each point that has several rows.</summary>
    private readonly Dictionary<(int Point, int Group), int[]> _sharedPoints = outcomes.Groups is { } groups
        ? Enumerable
            .Range(0, outcomes.Count)
            .Where(row => index.RowsOfPoint.Size(index.RowsOfPoint.GroupOf[row]) > 1)
            .GroupBy(row => (index.RowsOfPoint.GroupOf[row], groups[row]))
            .ToDictionary(rows => rows.Key, rows => rows.ToArray())
        : [];

    public void List(int row, int k, Searcher searcher, List<Voter> voters)
    {
        if (outcomes.Groups is not { } groups)
        {
            searcher.Search(index.PointOfRow(row), k + 1);
            _electorate.List(searcher.Found, voters);
            Remove([row], voters);
            return;
        }

        int group = groups[row];
        searcher.Found.CountedRows = point => RowsOutside(group, point);
        searcher.Search(index.PointOfRow(row), k);
        searcher.Found.CountedRows = null;
        _electorate.List(searcher.Found, voters);
        foreach (var (point, _) in searcher.Found.Items)
        {
            foreach (var rows in _sharedPoints.GetValueOrDefault((point, group), []).GroupBy(outcomes.ClassOf))
            {
                Remove([.. rows], voters);
            }
        }
    }

    private int RowsOutside(int group, int point) =>
        index.RowsOfPoint[point] is [int only]
            ? (outcomes.Groups![only] == group ? 0 : 1)
            : index.RowsOfPoint.Size(point) - _sharedPoints.GetValueOrDefault((point, group), []).Length;

    /// <summary>Takes rows of one point and one class out of their voter.</summary>
    private void Remove(int[] rows, List<Voter> voters)
    {
        int point = index.RowsOfPoint.GroupOf[rows[0]];
        int label = outcomes.ClassOf(rows[0]);
        int place = voters.FindIndex(voter => voter.Point == point && outcomes.Task.ClassOf(voter.Outcome) == label);
        if (place < 0)
        {
            return;
        }

        var twins = voters[place];
        double left = twins.Weight - rows.Sum(row => outcomes.Weights[row]);
        if (left <= Rounding * twins.Weight)
        {
            voters.RemoveAt(place);
            return;
        }

        double sumLeft = (twins.Weight * twins.Outcome) - rows.Sum(row => outcomes.Weights[row] * outcomes.Values[row]);
        voters[place] = twins with { Weight = left, Outcome = outcomes.Task.Pooled(twins.Outcome, sumLeft / left) };
    }
}
