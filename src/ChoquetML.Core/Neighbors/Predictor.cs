using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ChoquetML;

/// <summary>Predicts for one thread, without allocating once it is warm.</summary>
internal sealed class Predictor(KnnModel model)
{
    private readonly Searcher _searcher = model.Index.CreateSearcher();
    private readonly Tally _tally = new(model.Votes, model.Outcomes.ClassCount);
    private readonly double[] _point = new double[model.Rows.Columns];
    private readonly List<Voter> _voters = [];
    private readonly List<Neighbor> _rows = [];

    /// <summary>Writes one score for each class, or the predicted number, and returns the winning class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Predict(ReadOnlySpan<float> row, Span<float> scores)
    {
        model.Space.Project(row, _point);
        _searcher.Search(_point, model.Votes.Neighbors);
        if (model.Votes.Ties == TieRule.All)
        {
            model.Electorate.List(_searcher.Found, _voters);
        }
        else
        {
            ListVotersByRow();
        }

        var voters = CollectionsMarshal.AsSpan(_voters);
        double votes = model.Votes.Weigh(voters);
        if (model.Outcomes.IsRegression)
        {
            scores[0] = (float)Tally.Mean(voters);
            return 0;
        }

        return _tally.Score(voters, votes, scores);
    }

    /// <summary>The rows that voted in the last prediction, nearest first.</summary>
    public ReadOnlySpan<Neighbor> Neighbors()
    {
        model.Index.ListRows(_searcher.Found, model.Votes.Neighbors, model.Votes.Ties, _rows);
        return CollectionsMarshal.AsSpan(_rows);
    }

    /// <summary>The rows that voted in the last prediction, with their shares of the vote.</summary>
    public (Neighbor Neighbor, double Vote)[] Votes()
    {
        ListVotersByRow();
        model.Votes.Weigh(CollectionsMarshal.AsSpan(_voters));
        return [.. _rows.Zip(_voters, (neighbor, voter) => (neighbor, voter.Vote))];
    }

    /// <summary>
    /// The row nearest to the last query among those of any class but one. It replaces the last prediction's neighbours.
    /// </summary>
    public Neighbor? NearestOutside(int label)
    {
        int FirstOutside(int point) =>
            model.Index.RowsOfPoint[point].ToArray().FirstOrDefault(row => model.Outcomes.ClassOf(row) != label, -1);
        _searcher.Found.Accepts = point => FirstOutside(point) >= 0;
        _searcher.Search(_point, 1);
        _searcher.Found.Accepts = null;
        return _searcher.Found.Items is [var nearest, ..] ? new Neighbor(FirstOutside(nearest.Point), nearest.Distance) : null;
    }

    private void ListVotersByRow()
    {
        _voters.Clear();
        foreach (var (row, distance) in Neighbors())
        {
            _voters.Add(
                new Voter(model.Index.RowsOfPoint.GroupOf[row], model.Outcomes.Values[row], model.Outcomes.Weights[row], distance)
            );
        }
    }
}
