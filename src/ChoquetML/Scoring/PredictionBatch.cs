using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using ChoquetML.Core.Common.Models;
using ChoquetML.Core.PostFit.Uncertainty;
using ChoquetML.Features;
using ChoquetML.Model;
using ChoquetML.Tasks;
using ChoquetML.Views;

namespace ChoquetML.Scoring;

/// <summary>The features and outputs of a few rows. Different rows may be scored on different threads.</summary>
/// <remarks>A row's error waits until its output is read, since rows that are read ahead may never be asked for.</remarks>
internal sealed class PredictionBatch
{
    private readonly ModelContents _model;
    private readonly Func<DataViewSchema.Column, OutputColumn> _outputOf;
    private readonly RowMatrix<float> _values;
    private readonly SparseVector[][] _vectors;
    private readonly RowMatrix<float> _scores;
    private readonly RowMatrix<float> _probabilities;
    private readonly int[] _argMax;
    private readonly ExceptionDispatchInfo?[] _failures;
    private readonly List<Neighbor>[]? _neighbors;
    private readonly UncertaintyRequest _uncertainty;
    private readonly Assessment[]? _assessments;
    private readonly double[]?[]? _contributions;

    public PredictionBatch(ChoquetKnnTransformer transformer, ColumnRequest request, int capacity)
    {
        _model = transformer.Model.Contents;
        _outputOf = column => transformer.Outputs.OutputAt(column, request.Output);
        _values = new RowMatrix<float>(capacity, _model.Layout.Count);
        _vectors = [.. Enumerable.Range(0, capacity).Select(_ => new SparseVector[_model.Layout.Vectors.Count])];
        _scores = new RowMatrix<float>(capacity, _model.ScoreCount);
        _argMax = new int[capacity];
        _failures = new ExceptionDispatchInfo?[capacity];
        bool Needs(ExtraWork work) => request.Appended.Any(column => _outputOf(column).Needs == work);
        _neighbors = Needs(ExtraWork.Neighbors) ? [.. Enumerable.Range(0, capacity).Select(_ => new List<Neighbor>())] : null;
        _uncertainty = new UncertaintyRequest(
            Needs(ExtraWork.Coverage) ? transformer.Coverage : null,
            Needs(ExtraWork.Novelty),
            transformer.CoversEachClass
        );
        _assessments = Needs(ExtraWork.Coverage) || Needs(ExtraWork.Novelty) ? new Assessment[capacity] : null;
        _contributions = Needs(ExtraWork.Contributions) ? new double[capacity][] : null;
        bool needsProbabilities =
            Needs(ExtraWork.Probabilities)
            || (Needs(ExtraWork.Coverage) && _model.Labels.Count > 0)
            || _model.Task is MulticlassTask { Threshold: not null };
        _probabilities = new RowMatrix<float>(capacity, needsProbabilities ? _model.ScoreCount : 0);
    }

    /// <summary>Makes the calibrations that the outputs need, if they are not made yet.</summary>
    public void Prepare(Execution execution)
    {
        if (_assessments is not null && _model.Detector is null)
        {
            _model.Uncertainty.Prepare(_uncertainty, execution);
        }

        if (_contributions is not null)
        {
            _model.PushesOn(execution);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row, FeatureReader features)
    {
        _failures[row] = null;
        try
        {
            features.Read(_values[row], _vectors[row], refuseMissing: _model.MissingValues == MissingValuePolicy.Fail);
        }
        catch (Exception error)
        {
            _failures[row] = ExceptionDispatchInfo.Capture(error);
        }
    }

    /// <param name="row">The row within the batch.</param>
    /// <param name="predictor">The calling thread's predictor.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(int row, IRowScorer predictor)
    {
        _neighbors?[row].Clear();
        if (_failures[row] is null && _model.IsUsable(_values[row]))
        {
            var values = _model.QueryOf(_values[row], _vectors[row]);
            _argMax[row] = predictor.Predict(values, _scores[row]);
            if (_probabilities.Columns > 0)
            {
                ((IPredictor)predictor).Probabilities(_probabilities[row]);
            }

            _neighbors?[row].AddRange(predictor.Neighbors());
            _assessments?[row] = _model.Detector is { } detector
                ? Assessment.None with
                {
                    Novelty = detector.NoveltyOf(_scores[row, 0]),
                }
                : _model.Uncertainty.Assess(values, _scores[row], _probabilities[row], _uncertainty);
            _contributions?[row] = ContributionsOf(row, values);
            return;
        }

        _argMax[row] = -1;
        _assessments?[row] = Assessment.None;
        _contributions?[row] = null;
        _scores[row].Fill(float.NaN);
        _probabilities[row].Fill(float.NaN);
    }

    /// <param name="column">An output column.</param>
    /// <param name="scoredRow">Scores the current row if that is still to do, and gives its place in the batch.</param>
    public Delegate Getter(DataViewSchema.Column column, Func<int> scoredRow) =>
        _outputOf(column).Getter(() => PredictionOf(scoredRow()));

    private double[] ContributionsOf(int row, ReadOnlySpan<float> values)
    {
        int slot = _model.Task.ClassOf(PredictionOf(row)) ?? 0;
        return _model.PushesOn(Execution.Serial).Of([.. values], slot, _scores[row, slot]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Prediction PredictionOf(int row)
    {
        _failures[row]?.Throw();
        return new Prediction(_scores.Values.AsMemory(row * _scores.Columns, _scores.Columns), _argMax[row], _neighbors?[row])
        {
            Contributions = _contributions?[row],
            Assessment = _assessments?[row] ?? Assessment.None,
            Probabilities = _probabilities.Values.AsMemory(row * _probabilities.Columns, _probabilities.Columns),
        };
    }
}
