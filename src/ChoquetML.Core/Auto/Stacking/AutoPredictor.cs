using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Preprocessing;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>Predicts with an <see cref="AutoModel"/>.</summary>
internal sealed class AutoPredictor(AutoModel model) : IPredictor
{
    // Ties can list many more rows than were asked for.
    private const int MostSolvedRows = 240;

    private readonly StackedModel _stack = model.Stack;
    private readonly BasePredictor _basePredictor = new(model.Stack.Learners);
    private readonly List<float> _row = [];
    private readonly CodedRow _coded = model.Coder.CreateRow();
    private readonly double[] _answers = new double[model.Stack.Learners.Kinds.Length * model.Response.Width];
    private readonly double[] _blended = new double[model.Response.Width];
    private readonly double[] _ofEqualRows = new double[model.Response.Width];
    private readonly double[] _evenFactors = [.. model.Stack.ClassFactors.Select(_ => 1.0)];
    private double _shareOfEqualRows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Predict(ReadOnlySpan<float> row, Span<float> scores)
    {
        Blend(row);
        _shareOfEqualRows = _stack.EqualRows?.Predict(_coded.Levels, _ofEqualRows) ?? 0;
        return Score(scores);
    }

    /// <summary>The answer of the learners, before equal rows are mixed in. It lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Blend(ReadOnlySpan<float> row)
    {
        _row.Clear();
        _row.AddRange(row);
        model.Coder.Code(row, _coded);
        _basePredictor.Predict(_coded, _answers);
        _stack.Blend.Apply(_answers, _blended);
        _stack.Shrinkage.ApplyInplace(_blended);
        return _blended;
    }

    public bool TryPredictLeftOut(int row, Func<int, bool> stays, Span<float> scores)
    {
        var members = model.Distinct.Members;
        _stack.LeftOut.Answers[_stack.LeftOut.PlaceOf(members.GroupOf[row])].CopyTo(_blended);
        int[] equals = Array.FindAll(members[members.GroupOf[row]].ToArray(), stays.Invoke);
        var (sums, weight) = EqualRowTuner.Sum(equals, model.Training.Outcomes, model.Response);
        _shareOfEqualRows = weight > 0 && _stack.EqualRows is { } vote ? weight / (weight + vote.PriorWeight) : 0;
        for (int place = 0; place < sums.Length; place++)
        {
            _ofEqualRows[place] = weight > 0 ? sums[place] / weight : 0;
        }

        Score(scores);
        return true;
    }

    public void Probabilities(Span<float> probabilities) => model.Response.Score(_blended, _evenFactors, probabilities);

    public ReadOnlySpan<Neighbor> Neighbors() => Search(model.NumberOfNeighbors, model.Ties);

    /// <summary>The nearest rows with their shares. Equal rows divide one share by their weights.</summary>
    public (Neighbor Neighbor, double Vote)[] Votes()
    {
        var neighbors = Search(model.NumberOfNeighbors, model.Ties);
        var parts = _stack.Learners.Parts;
        var members = model.Distinct.Members;
        int[] solved = [.. neighbors.Select(neighbor => members.GroupOf[neighbor.Row]).Distinct().Take(MostSolvedRows)];
        var points = new RowMatrix<double>(solved.Length, parts.Space.Count);
        for (int place = 0; place < solved.Length; place++)
        {
            model.Index.PointOfRow(members.First(solved[place])).CopyTo(points[place]);
        }

        double[] query = new double[points.Columns];
        parts.Space.Place(_coded.Levels, query);
        double[] shares = KrigingWeights.Of(query, points, Rows.Take(model.FitWeights, solved), parts.Processes[0].Kernel);
        var shareOfWeight = solved.Zip(shares, (row, share) => (row, share / model.Distinct.Totals[row])).ToDictionary();
        double VoteOf(int row) => model.Training.Outcomes.Weights[row] * shareOfWeight.GetValueOrDefault(members.GroupOf[row]);
        return Array.ConvertAll(neighbors, neighbor => (neighbor, VoteOf(neighbor.Row)));
    }

    public Neighbor? NearestOutside(int label) =>
        Search(1, TieRule.First, other => model.Training.Outcomes.ClassOf(other) != label) is [var nearest] ? nearest : null;

    public Opinion[] Opinions()
    {
        int width = model.Response.Width;
        var (shareOfBaseline, baseline) = _stack.Shrinkage;
        double shareOfBlend = (1 - shareOfBaseline) * (1 - _shareOfEqualRows);
        var learned = _stack.Learners.Kinds.Select(
            (kind, place) => OpinionOf(kind, _stack.Blend.Shares[place] * shareOfBlend, _answers.AsSpan(place * width, width))
        );
        Opinion[] occasional =
        [
            OpinionOf(OpinionKind.Baseline, shareOfBaseline * (1 - _shareOfEqualRows), baseline),
            OpinionOf(OpinionKind.EqualRows, _shareOfEqualRows, _ofEqualRows),
        ];
        return [.. learned, .. occasional.Where(opinion => opinion.Share > 0)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Score(Span<float> scores)
    {
        for (int place = 0; place < _blended.Length; place++)
        {
            _blended[place] += _shareOfEqualRows * (_ofEqualRows[place] - _blended[place]);
        }

        return model.Response.Score(_blended, _stack.ClassFactors, scores);
    }

    private Neighbor[] Search(int count, TieRule ties, Func<int, bool>? condition = null) =>
        model.Index.Search(model.Distance.PointOf([.. _row]), count, ties, condition);

    private Opinion OpinionOf(OpinionKind kind, double share, ReadOnlySpan<double> answer)
    {
        float[] scores = new float[model.Training.Outcomes.ClassCount];
        model.Response.Score(answer, _stack.ClassFactors, scores);
        return new Opinion(kind, share, scores);
    }
}
