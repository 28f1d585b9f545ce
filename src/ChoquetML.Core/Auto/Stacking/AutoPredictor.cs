using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Auto.Learners;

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
    private readonly double[] _baseline = model.Response.Baseline;
    private double _shareOfEqualRows;
    private GapCorrection? _gaps;
    private LaterQuery? _later;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Predict(ReadOnlySpan<float> row, Span<float> scores)
    {
        _row.Clear();
        _row.AddRange(row);
        _later = LaterOf(row);
        Blend(row);
        _gaps = GapsOf(row);
        _shareOfEqualRows = _later is null ? _stack.EqualRows?.Predict(_coded.Levels, _ofEqualRows) ?? 0 : 0;
        MixInEqualRows();
        return Finish(_blended, _later?.Blended, scores);
    }

    /// <summary>The answer of the learners, before equal rows are mixed in. It lasts until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> Blend(ReadOnlySpan<float> row)
    {
        model.Coder.Code(row, _coded);
        _basePredictor.Predict(_coded, _answers);
        _stack.Blend.Apply(_answers, _blended);
        _stack.Shrinkage.ApplyInplace(_blended);
        return _blended;
    }

    public bool TryPredictLeftOut(int row, Func<int, bool> stays, Span<float> scores, float[]? changed = null)
    {
        double[]? shift = changed is null ? null : ShiftOf(row, changed);
        var members = model.Distinct.Members;
        _stack.LeftOut.Answers[_stack.LeftOut.PlaceOf(members.GroupOf[row])].CopyTo(_blended);
        int[] equals = Array.FindAll(members[members.GroupOf[row]].ToArray(), stays.Invoke);
        var (sums, weight) = EqualRowTuner.Sum(equals, model.Training.Outcomes, model.Response);
        _shareOfEqualRows = weight > 0 && _stack.EqualRows is { } vote ? weight / (weight + vote.PriorWeight) : 0;
        for (int place = 0; place < sums.Length; place++)
        {
            _ofEqualRows[place] = weight > 0 ? sums[place] / weight : 0;
        }

        MixInEqualRows();
        if (shift is not null)
        {
            Vectors.AddScaled(_blended, 1, shift);
        }

        model.Response.Score(_blended, _stack.ClassFactors, scores);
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
        double[] Of(double[] answers, int learner) => answers[(learner * width)..((learner + 1) * width)];
        var learned = _stack.Learners.Kinds.Select(
            (kind, place) =>
                OpinionOf(
                    kind,
                    _stack.Blend.Shares[place] * shareOfBlend,
                    Of(_answers, place),
                    Of(_later?.Answers ?? _answers, place)
                )
        );
        Opinion[] occasional =
        [
            OpinionOf(OpinionKind.Baseline, shareOfBaseline * (1 - _shareOfEqualRows), baseline, baseline),
            OpinionOf(OpinionKind.EqualRows, _shareOfEqualRows, _ofEqualRows, _ofEqualRows),
        ];
        return [.. learned, .. occasional.Where(opinion => opinion.Share > 0)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MixInEqualRows()
    {
        for (int place = 0; place < _blended.Length; place++)
        {
            _blended[place] += _shareOfEqualRows * (_ofEqualRows[place] - _blended[place]);
        }
    }

    /// <summary>Corrects an answer for the last query's gaps and its horizon, and scores it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Finish(Span<double> answer, ReadOnlySpan<double> ofEarlierYear, Span<float> scores)
    {
        _gaps?.ApplyInplace(answer, _baseline);
        if (_later is null)
        {
            return model.Response.Score(answer, _stack.ClassFactors, scores);
        }

        double[] seasonal = [.. ofEarlierYear];
        _gaps?.ApplyInplace(seasonal, _baseline);
        model.Response.LimitInplace(answer);
        model.Response.LimitInplace(seasonal);
        _later.Forecast.ApplyInplace(answer, seasonal, _later.Horizon, _baseline);
        return model.Response.ScoreLater(answer, _stack.ClassFactors, scores);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LaterQuery? LaterOf(ReadOnlySpan<float> row)
    {
        foreach (var forecast in model.Forecasts)
        {
            if (forecast.HorizonOf(row) is > 0 and var horizon)
            {
                double[] blended = [.. forecast.HasSeasons ? Blend(forecast.InEarlierYear(row)) : _blended];
                return new(forecast, horizon, blended, [.. _answers]);
            }
        }

        return null;
    }

    /// <summary>For the row that was blended last; null if it has no gaps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private GapCorrection? GapsOf(ReadOnlySpan<float> row)
    {
        GapCorrection? all = null;
        for (int feature = 0; model.CorrectsGaps && feature < model.Coder.Groups.Count; feature++)
        {
            if (
                GapCorrection.IsGap(model.Coder, feature, row, _coded.Levels[feature]) && model.GapCorrections[feature] is { } own
            )
            {
                all = all?.And(own) ?? own;
            }
        }

        return all;
    }

    /// <summary>
    /// A left-out answer cannot be had for a changed row. So it is moved as far as the model's own answer moves, less the part that
    /// came from the row's own label.
    /// </summary>
    private double[] ShiftOf(int row, float[] changed)
    {
        double[] shift = [.. Blend(changed)];
        GapsOf(changed)?.ApplyInplace(shift, _baseline);
        Vectors.AddScaled(shift, -1, Blend(model.Training.Values[row]));
        bool IsChanged(int column) => !changed[column].Equals(model.Training.Values[row, column]);
        double leverage = Enumerable
            .Range(0, model.Coder.Groups.Count)
            .Where(feature => IsChanged(model.Coder.Groups.First(feature)))
            .Sum(feature => model.GapCorrections[feature]?.Leverage ?? 0);
        Vectors.AddScaled(shift, Math.Min(1, leverage), model.ResidualOf(row));
        return shift;
    }

    private Neighbor[] Search(int count, TieRule ties, Func<int, bool>? condition = null) =>
        model.Index.Search(model.Distance.PointOf([.. _row]), count, ties, condition);

    private Opinion OpinionOf(OpinionKind kind, double share, double[] answer, double[] ofEarlierYear)
    {
        float[] scores = new float[model.Training.Outcomes.ClassCount];
        Finish([.. answer], ofEarlierYear, scores);
        return new Opinion(kind, share, scores);
    }

    /// <summary>A query past the last time, with its blend and its learners' answers in an earlier year, if those count.</summary>
    private sealed record LaterQuery(Forecast Forecast, double Horizon, double[] Blended, double[] Answers);
}
