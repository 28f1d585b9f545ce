using ChoquetML.Core.Paper.Search;

namespace ChoquetML.Core.Paper.Knn;

/// <summary>Finds the k nearest rows and tallies their votes.</summary>
internal sealed class KnnPredictor(KnnModel model) : IPredictor
{
    private readonly Searcher _searcher = model.Index.CreateSearcher();
    private readonly Outcomes _outcomes = model.Training.Outcomes;
    private readonly ITally _tally = model.Training.Outcomes.Task.CreateTally();
    private readonly double[] _point = new double[model.Training.Values.Columns];
    private readonly List<Voter> _voters = [];
    private readonly List<Neighbor> _rows = [];
    private VoteStability? _stability = model.Stability;
    private VoteRule? _unbalanced;

    private Span<Voter> Voters => CollectionsMarshal.AsSpan(_voters);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Predict(ReadOnlySpan<float> row, Span<float> scores)
    {
        model.Space.Project(row, _point);
        int winner = Vote(_stability, scores);
        return _searcher.Found.IsEarlyExit && _tally.UsedDistances ? Vote(stability: null, scores) : winner;
    }

    public bool TryPredictLeftOut(int row, Func<int, bool> stays, Span<float> scores, float[]? changed = null)
    {
        var point = changed is null ? model.Index.PointOfRow(row) : model.Space.Project(changed);
        ListVoters(model.Index.Search(point, model.Votes.Neighbors, model.Votes.Ties, stays));
        if (_voters.Count > 0)
        {
            _tally.Score(model.Votes, Voters, scores);
        }

        return _voters.Count > 0;
    }

    public void Probabilities(Span<float> probabilities)
    {
        _unbalanced ??= model.Votes.WithoutClassFactors();
        _tally.Score(_unbalanced, Voters, probabilities);
    }

    public ReadOnlySpan<Neighbor> Neighbors()
    {
        if (_searcher.Found.IsEarlyExit)
        {
            // Whoever asks once will ask again, and an exact search saves little by stopping early.
            _stability = model.Index.Shortlists.Length == 0 ? null : _stability;
            _searcher.Search(_point, model.Votes.Neighbors);
        }

        return ListRows();
    }

    public (Neighbor Neighbor, double Vote)[] Votes()
    {
        ListVoters(Neighbors());
        model.Votes.Weigh(Voters);
        return [.. _rows.Zip(_voters, (neighbor, voter) => (neighbor, voter.Vote))];
    }

    public Neighbor? NearestOutside(int label)
    {
        int FirstOutside(int point) =>
            model.Index.RowsOfPoint[point].ToArray().FirstOrDefault(row => _outcomes.ClassOf(row) != label, -1);
        _searcher.Found.CountedRows = point => FirstOutside(point) >= 0 ? 1 : 0;
        _searcher.Search(_point, 1);
        _searcher.Found.CountedRows = null;
        if (_searcher.Found.Items is not [var (nearest, distance), ..])
        {
            return null;
        }

        return new Neighbor(FirstOutside(nearest), _searcher.Found.TrueDistance?.Invoke(nearest) ?? distance);
    }

    public Opinion[] Opinions() => [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Vote(VoteStability? stability, Span<float> scores)
    {
        _searcher.Found.Stability = stability;
        _searcher.Search(_point, model.Votes.Neighbors);
        _searcher.Found.Stability = null;
        if (model.Votes.Ties == TieRule.All)
        {
            model.PooledVoters.List(_searcher.Found, _voters);
        }
        else
        {
            ListVoters(ListRows());
        }

        return _tally.Score(model.Votes, Voters, scores);
    }

    private ReadOnlySpan<Neighbor> ListRows()
    {
        _searcher.Found.ListRows(model.Votes.Neighbors, model.Votes.Ties, _rows);
        return CollectionsMarshal.AsSpan(_rows);
    }

    private void ListVoters(ReadOnlySpan<Neighbor> neighbors)
    {
        _voters.Clear();
        foreach (var (row, distance) in neighbors)
        {
            _voters.Add(new Voter(model.Index.RowsOfPoint.GroupOf[row], _outcomes.Values[row], _outcomes.Weights[row], distance));
        }
    }
}
