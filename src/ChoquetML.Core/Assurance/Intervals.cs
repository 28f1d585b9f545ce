using ChoquetML.Core.Models;
using ChoquetML.Core.Tasks;

namespace ChoquetML.Core.Assurance;

/// <summary>Conformal intervals. An error is measured against how far the labels around the query lie from its prediction.</summary>
internal sealed class Intervals
{
    // What may be added to that spread, in mean spreads: a few neighbours that agree prove little.
    private static readonly double[] Offsets = [0.125, 0.25, 0.5, 1, 2, 4];

    private readonly Outcomes _outcomes;
    private readonly Quantiles _quantiles;
    private readonly double _offset;
    private readonly double _lowest;

    public Intervals(IFittedModel model, Surveyor surveyor, Execution execution)
    {
        _outcomes = model.Training.Outcomes;
        _lowest = _outcomes.Values.Min() >= 0 ? 0 : double.NegativeInfinity;
        var trials = LeftOutTrials.Run(
            model,
            surveyor,
            (label, scores, around) => new Trial(Math.Abs(label - scores[0]), SpreadOf(scores[0], around)),
            execution
        );
        Trial[] all = [.. trials.OfNew, .. trials.OfSeen];
        double meanSpread = all.Select(trial => trial.Spread).DefaultIfEmpty().Average();
        _offset = meanSpread > 0 ? Offsets.Select(offset => offset * meanSpread).MinBy(offset => LossOf(all, offset)) : 1;
        _quantiles = trials.ToQuantiles(trial => trial.Error / (trial.Spread + _offset));
    }

    /// <summary>The interval stops at 0 if no training label is negative.</summary>
    public (float Lower, float Upper) Of(float score, Surroundings around, double coverage)
    {
        double reach = _quantiles.At(coverage, around) * (SpreadOf(score, around) + _offset);
        return ((float)Math.Max(_lowest, score - reach), (float)(score + reach));
    }

    /// <summary>Minus the likelihood of the errors, as Laplace variables whose scale follows the spread.</summary>
    private static double LossOf(Trial[] trials, double offset) =>
        trials.Average(trial => Math.Log(trial.Spread + offset))
        + Math.Log(trials.Average(trial => trial.Error / (trial.Spread + offset)));

    private double SpreadOf(float score, Surroundings around) =>
        around.Rows.Sum(row => _outcomes.Weights[row.Row] * Math.Abs(_outcomes.Values[row.Row] - score))
        / around.Rows.Sum(row => _outcomes.Weights[row.Row]);

    private readonly record struct Trial(double Error, double Spread);
}
