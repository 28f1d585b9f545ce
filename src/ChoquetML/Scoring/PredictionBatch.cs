using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using ChoquetML.Core.PostFit.Uncertainty;
using ChoquetML.Features;
using ChoquetML.Model;

namespace ChoquetML.Scoring;

/// <summary>The features and outputs of a few rows. Different rows may be scored on different threads.</summary>
/// <remarks>A row's error waits until its output is read, since rows that are read ahead may never be asked for.</remarks>
internal sealed class PredictionBatch
{
    private readonly ModelContents _model;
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

    /// <summary>Makes the calibrations that the outputs need, if they are not made yet.</summary>
    public void Prepare(Execution execution)
    {
        if (Needs(ExtraWork.Coverage | ExtraWork.Novelty) && _model.Detector is null)
        {
            _model.Uncertainty.Prepare(_uncertainty, execution);
        }

        if (Needs(ExtraWork.Contributions))
        {
            _model.PushesOn(execution);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row)
    {
        _failures[row] = null;
        try
        {
            _features.Read(_values[row], _vectors[row], refuseMissing: _model.MissingValues == MissingValuePolicy.Fail);
        }
        catch (Exception error)
        {
            _failures[row] = ExceptionDispatchInfo.Capture(error);
        }
    }

    /// <summary>Scores a row with the calling thread's predictor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(int row, IRowScorer predictor)
    {
        var prediction = new Prediction(RowOf(_scores, row), ArgMax: -1, RowOf(_probabilities, row));
        if (_failures[row] is not null || !_model.IsUsable(_values[row]))
        {
            _scores[row].Fill(float.NaN);
            _probabilities[row].Fill(float.NaN);
            _predictions[row] = prediction with { Neighbors = Needs(ExtraWork.Neighbors) ? [] : null };
            return;
        }

        var values = _model.QueryOf(_values[row], _vectors[row]);
        prediction = prediction with { ArgMax = predictor.Predict(values, _scores[row]) };
        if (_probabilities.Columns > 0)
        {
            ((IPredictor)predictor).Probabilities(_probabilities[row]);
        }

        _predictions[row] = prediction with
        {
            Neighbors = Needs(ExtraWork.Neighbors) ? [.. predictor.Neighbors()] : null,
            Assessment = Needs(ExtraWork.Coverage | ExtraWork.Novelty) ? Assess(row, values) : Assessment.None,
            Contributions = Needs(ExtraWork.Contributions) ? ContributionsOf(prediction, values) : null,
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

    private bool Needs(ExtraWork anyOf) => (_work & anyOf) != 0;

    private Assessment Assess(int row, ReadOnlySpan<float> values) =>
        _model.Detector is { } detector
            ? new Assessment(float.NaN, float.NaN, [], detector.NoveltyOf(_scores[row, 0]))
            : _model.Uncertainty.Assess(values, _scores[row], _probabilities[row], _uncertainty);

    private double[] ContributionsOf(Prediction prediction, ReadOnlySpan<float> values)
    {
        int slot = _model.Task.ClassOf(prediction) ?? 0;
        return _model.PushesOn(Execution.Serial).Of([.. values], slot, prediction.Scores.Span[slot]);
    }
}
