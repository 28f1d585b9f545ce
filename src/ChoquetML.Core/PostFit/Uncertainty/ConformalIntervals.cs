using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>Conformal intervals. An error is measured against how far the labels around the query lie from its prediction.</summary>
internal sealed class ConformalIntervals
{
    // What may be added to that spread, in mean spreads: a few neighbours that agree prove little.
    private static readonly double[] Offsets = [0.125, 0.25, 0.5, 1, 2, 4];

    private readonly Outcomes _outcomes;
    private readonly ConformalQuantiles _quantiles;
    private readonly double _offset;
    private readonly double _lowest;

    public ConformalIntervals(IFittedModel model, NeighborhoodFinder finder, Execution execution)
    {
        _outcomes = model.Training.Outcomes;
        _lowest = _outcomes.Values.Min() >= 0 ? 0 : double.NegativeInfinity;
        var trials = CalibrationRows.Run(
            model,
            finder,
            (label, scores, around) => new Residual(Math.Abs(label - scores[0]), SpreadOf(scores[0], around)),
            execution
        );
        Residual[] all = [.. trials.OfNew, .. trials.OfSeen];
        double meanSpread = all.Select(trial => trial.Spread).DefaultIfEmpty().Average();
        _offset = meanSpread > 0 ? Offsets.Select(offset => offset * meanSpread).MinBy(offset => LossOf(all, offset)) : 1;
        _quantiles = trials.ToQuantiles(trial => trial.Error / (trial.Spread + _offset));
    }

    /// <summary>The interval stops at 0 if no training label is negative.</summary>
    public (float Lower, float Upper) Of(float score, Neighborhood around, double coverage)
    {
        double reach = _quantiles.At(coverage, around) * (SpreadOf(score, around) + _offset);
        return ((float)Math.Max(_lowest, score - reach), (float)(score + reach));
    }

    /// <summary>Minus the likelihood of the errors, as Laplace variables whose scale follows the spread.</summary>
    private static double LossOf(Residual[] trials, double offset) =>
        trials.Average(trial => Math.Log(trial.Spread + offset))
        + Math.Log(trials.Average(trial => trial.Error / (trial.Spread + offset)));

    private double SpreadOf(float score, Neighborhood around) =>
        around.Rows.Sum(row => _outcomes.Weights[row.Row] * Math.Abs(_outcomes.Values[row.Row] - score))
        / around.Rows.Sum(row => _outcomes.Weights[row.Row]);

    private readonly record struct Residual(double Error, double Spread);
}
