using System.Runtime.ExceptionServices;

namespace ChoquetML.Scoring;

/// <summary>The features and outputs of a few rows. Different rows may be scored on different threads.</summary>
/// <remarks>A row's error waits until its output is read, since rows that are read ahead may never be asked for.</remarks>
internal sealed class PredictionBatch
{
    private readonly ModelContents _model;

    // The model for known groups, and that for new ones if there is one; and which of them answers each row.
    private readonly ModelContents[] _answering;
    private readonly int[] _answeredBy;
    private readonly Func<string>? _readId;
    private readonly Func<DataViewSchema.Column, OutputColumn> _outputOf;
    private readonly ExtraWork _work;
    private readonly UncertaintyRequest _uncertainty;
    private readonly FeatureReader _features;
    private readonly RowMatrix<float> _values;
    private readonly SparseVector[][] _vectors;
    private readonly RowMatrix<float> _scores;
    private readonly RowMatrix<float> _probabilities;
    private readonly Prediction[] _predictions;
    private readonly ExceptionDispatchInfo?[] _failures;

    public PredictionBatch(ChoquetKnnTransformer transformer, DataViewRow input, ColumnRequest request, int capacity)
    {
        _model = transformer.Model.Contents;
        _answering = _model.NewGroups is null ? [_model] : [_model, _model.ForNewGroups];
        _answeredBy = new int[capacity];
        _readId = _model.IdReaderOf(input);
        _outputOf = column => transformer.Outputs.OutputAt(column, request.Output);
        _work = request.Appended.Aggregate(ExtraWork.None, (work, column) => work | _outputOf(column).Needs);
        double? coverage = Needs(ExtraWork.Coverage) ? transformer.Coverage : null;
        _uncertainty = new UncertaintyRequest(coverage, Needs(ExtraWork.Novelty), transformer.CoversEachClass);
        _features = new FeatureReader(input, input.Schema[transformer.FeatureColumnName], _model.Layout);
        _values = new RowMatrix<float>(capacity, _model.Layout.Count);
        _vectors = [.. Enumerable.Range(0, capacity).Select(_ => new SparseVector[_model.Layout.Vectors.Count])];
        _scores = new RowMatrix<float>(capacity, _model.ScoreCount);
        bool needsProbabilities =
            Needs(ExtraWork.Probabilities | ExtraWork.Coverage) || _model.Task is MulticlassTask { Threshold: not null };
        _probabilities = new RowMatrix<float>(capacity, needsProbabilities ? _model.Labels.Count : 0);
        _predictions = new Prediction[capacity];
        _failures = new ExceptionDispatchInfo?[capacity];
    }

    /// <summary>The scorers that one thread needs.</summary>
    public IRowScorer[] CreateScorers() => Array.ConvertAll(_answering, model => model.RowModel.CreateScorer());

    /// <summary>Makes the calibrations that the outputs of the first rows need, if they are not made yet.</summary>
    public void Prepare(int rows, Execution execution)
    {
        foreach (var model in _answering.Where((_, place) => _answeredBy.AsSpan(0, rows).Contains(place)))
        {
            if (Needs(ExtraWork.Coverage | ExtraWork.Novelty) && model.Detector is null)
            {
                model.Uncertainty.Prepare(_uncertainty, execution);
            }

            if (Needs(ExtraWork.Contributions))
            {
                model.PushesOn(execution);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row)
    {
        _failures[row] = null;
        try
        {
            _features.Read(_values[row], _vectors[row], refuseMissing: _model.MissingValues == MissingValuePolicy.Fail);
            _answeredBy[row] =
                _model.NewGroups?.Includes(_model.QueryOf(_values[row], _vectors[row]), _readId?.Invoke()) == true ? 1 : 0;
        }
        catch (Exception error)
        {
            _failures[row] = ExceptionDispatchInfo.Capture(error);
        }
    }

    /// <summary>Scores a row with the calling thread's scorers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(int row, IRowScorer[] scorers)
    {
        var prediction = new Prediction(RowOf(_scores, row), ArgMax: -1, RowOf(_probabilities, row));
        if (_failures[row] is not null || !_model.IsUsable(_values[row]))
        {
            _scores[row].Fill(float.NaN);
            _probabilities[row].Fill(float.NaN);
            _predictions[row] = prediction with { Neighbors = Needs(ExtraWork.Neighbors) ? [] : null };
            return;
        }

        var predictor = scorers[_answeredBy[row]];
        var values = ModelOf(row).QueryOf(_values[row], _vectors[row]);
        prediction = prediction with { ArgMax = predictor.Predict(values, _scores[row]) };
        if (_probabilities.Columns > 0)
        {
            ((IPredictor)predictor).Probabilities(_probabilities[row]);
        }

        _predictions[row] = prediction with
        {
            Neighbors = Needs(ExtraWork.Neighbors) ? [.. predictor.Neighbors()] : null,
            Assessment = Needs(ExtraWork.Coverage | ExtraWork.Novelty) ? Assess(row, values) : Assessment.None,
            Contributions = Needs(ExtraWork.Contributions) ? ContributionsOf(row, prediction, values) : null,
        };
    }

    /// <summary>The getter of an output column, from what scores the current row if need be and gives its place in the batch.</summary>
    public Delegate Getter(DataViewSchema.Column column, Func<int> scoredRow) =>
        _outputOf(column).Getter(() => PredictionOf(scoredRow()));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Prediction PredictionOf(int row)
    {
        _failures[row]?.Throw();
        return _predictions[row];
    }

    private static Memory<float> RowOf(RowMatrix<float> matrix, int row) =>
        matrix.Values.AsMemory(row * matrix.Columns, matrix.Columns);

    private ModelContents ModelOf(int row) => _answering[_answeredBy[row]];

    private bool Needs(ExtraWork anyOf) => (_work & anyOf) != 0;

    private Assessment Assess(int row, ReadOnlySpan<float> values) =>
        _model.Detector is { } detector
            ? new Assessment(float.NaN, float.NaN, [], detector.NoveltyOf(_scores[row, 0]))
            : ModelOf(row).Uncertainty.Assess(values, _scores[row], _probabilities[row], _uncertainty);

    private double[] ContributionsOf(int row, Prediction prediction, ReadOnlySpan<float> values)
    {
        int slot = _model.Task.ClassOf(prediction) ?? 0;
        return ModelOf(row).PushesOn(Execution.Serial).Of([.. values], slot, prediction.Scores.Span[slot]);
    }
}
