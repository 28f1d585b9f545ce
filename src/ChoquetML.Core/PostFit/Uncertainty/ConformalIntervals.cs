using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Normalised conformal intervals (Papadopoulos, Gammerman and Vovk, 2008): an error is measured against the size that a
/// <see cref="ScaleModel"/> expects of it. Outside the data an <see cref="Extrapolation"/> widens them.
/// </summary>
internal sealed class ConformalIntervals
{
    // A trend may steepen outside the data, and a model flattens it near the edge.
    private const double DriftAllowance = 2;

    private readonly Outcomes _outcomes;
    private readonly Func<Neighborhood, ScaleModel> _scales;
    private readonly Extrapolation _extrapolation;
    private readonly bool _hasNegativeLabels;
    private readonly int _features;

    public ConformalIntervals(IFittedModel model, NeighborhoodFinder finder, Execution execution)
    {
        var training = model.Training;
        _outcomes = training.Outcomes;
        _features = training.Values.Columns;
        _hasNegativeLabels = _outcomes.Values.Min() < 0;
        _extrapolation = new Extrapolation(finder.Model);
        LeftOutError Summarize(int row, float[] scores, Neighborhood around, IPredictor predictor) =>
            new(
                CluesOf(training.Values[row], scores[0], around),
                Math.Abs(_outcomes.Values[row] - scores[0]),
                finder.GroupOf(row)
            );

        _scales = CalibrationRows
            .Run(model, finder, Summarize, execution)
            .Calibrate(errors => new ScaleModel(errors, training.Categorical, execution));
    }

    /// <summary>The interval stops at 0 if no training label is negative, unless a trend outside the data leads below it.</summary>
    public (float Lower, float Upper) Of(ReadOnlySpan<float> row, float score, Neighborhood around, double coverage)
    {
        var scale = _scales(around);
        double inside = scale.Quantiles.At(coverage) * scale.Of(CluesOf(row, score, around));
        double drift = _extrapolation.DriftOf(row);
        double reach = double.Hypot(inside, DriftAllowance * drift);
        double lowest = _hasNegativeLabels || score + drift < 0 ? double.NegativeInfinity : 0;
        return ((float)Math.Max(lowest, score - reach), (float)(score + reach));
    }

    private ErrorClues CluesOf(ReadOnlySpan<float> row, float score, Neighborhood around)
    {
        double spread =
            around.Rows.Sum(near => _outcomes.Weights[near.Row] * Math.Abs(_outcomes.Values[near.Row] - score))
            / around.Rows.Sum(near => _outcomes.Weights[near.Row]);

        // A query may carry its texts after its features.
        return new ErrorClues(row[.._features].ToArray(), score, spread, around.Remoteness);
    }
}
