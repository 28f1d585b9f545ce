namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Normalised conformal intervals (Papadopoulos, Gammerman and Vovk, 2008): an error is measured against the size that a
/// <see cref="ScaleModel"/> expects of it. Outside the data an <see cref="Extrapolation"/> widens them, and under a
/// <see cref="Shift"/> the least amount that covers the training rows under the same shift.
/// </summary>
internal sealed class ConformalIntervals
{
    // A trend may steepen outside the data, and a model flattens it near the edge.
    private const double DriftAllowance = 2;

    // The forecast was chosen on the backtest that judges it.
    private const double Caution = 1.1;

    private readonly Outcomes _outcomes;
    private readonly Calibrations<ScaleModel> _scales;
    private readonly Extrapolation _extrapolation;
    private readonly ShiftedTrials<ShiftedError> _shifted;
    private readonly Memo<(Shift Shift, double Coverage), double> _widenings;
    private readonly Memo<TimeColumn, TimeCurve> _curves;
    private readonly double _laterAllowance;
    private readonly bool _hasNegativeLabels;
    private readonly int _features;

    public ConformalIntervals(IFittedModel model, NeighborhoodFinder finder, Execution execution, ModelReader? saved)
    {
        var training = model.Training;
        _outcomes = training.Outcomes;
        _features = training.Values.Columns;
        _hasNegativeLabels = _outcomes.Values.Min() < 0;
        _extrapolation = new Extrapolation(finder.Model);
        _widenings = new(key => WideningFor(key.Shift, key.Coverage));
        _curves = new(time => TimeCurve.Of(model.StandIn, time));

        // Auto has continued as much of the trend as its backtest bore out. Neighbours only hold the last level.
        _laterAllowance = model.Kind == ModelKind.Auto ? 1 : DriftAllowance;
        LeftOutError Summarize(Trial trial) =>
            new(PredictorsOf(trial.Query, trial.Scores[0], trial.Around), ErrorOf(trial), finder.GroupOf(trial.Row));

        var trials = new Trials(model, finder);
        _scales = saved is null
            ? trials.Usual(Summarize, execution).Calibrate(errors => new ScaleModel(errors, training.Categorical, execution))
            : new(new ScaleModel(saved, _features), new ScaleModel(saved, _features));
        ShiftedError SummarizeShifted(Trial trial) =>
            new(ErrorOf(trial), _scales.OfNew.Of(PredictorsOf(trial.Query, trial.Scores[0], trial.Around)), trial.Growth);
        _shifted = new(model.TestedTimes, trials, SummarizeShifted, saved);
    }

    public void Write(ModelWriter writer)
    {
        _scales.OfNew.Write(writer);
        _scales.OfSeen.Write(writer);
        _shifted.Write(writer);
    }

    /// <summary>The interval stops at 0 if no training label is negative, unless a trend outside the data leads below it.</summary>
    public (float Lower, float Upper) Of(
        ReadOnlySpan<float> row,
        ShiftedQuery query,
        float score,
        Neighborhood around,
        double coverage
    )
    {
        double drift = _extrapolation.DriftOf(row);
        var (outside, gaps) = (Math.Abs(DriftAllowance * drift), 0.0);
        foreach (var (shift, growth) in query.Shifts)
        {
            double widening = _widenings[(shift, coverage)] * Math.Sqrt(growth);
            if (shift.Time is not { } time)
            {
                gaps = widening;
                continue;
            }

            // A backtest has only two periods. It cannot show that a trend will break, or that a calm level will move as it once did.
            double stray = _curves[time].ReachAt((double)row[time.Column] - query.Row[time.Column], coverage);
            outside = Math.Max(widening, Math.Max(_laterAllowance * Math.Abs(drift), stray));
        }

        var scale = _scales.For(around);
        double usual = scale.Quantiles.At(coverage) * scale.Of(PredictorsOf(query.Row, score, around));
        double reach = double.Hypot(usual, double.Hypot(outside, gaps));
        double lowest = _hasNegativeLabels || score + drift < 0 ? double.NegativeInfinity : 0;
        return ((float)Math.Max(lowest, score - reach), (float)(score + reach));
    }

    private double ErrorOf(Trial trial) => Math.Abs(_outcomes.Values[trial.Row] - trial.Scores[0]);

    /// <summary>What must be added to the usual reach, as errors add: by their squares.</summary>
    private double WideningFor(Shift shift, double coverage)
    {
        double quantile = _scales.OfNew.Quantiles.At(coverage);
        double NeedOf(ShiftedError error) =>
            Math.Sqrt(Math.Max(0, Math.Pow(error.Size, 2) - Math.Pow(quantile * error.Scale, 2)) / error.Growth);
        return new ConformalQuantiles(_shifted.Under(shift).Select(NeedOf)).AtOrLargest(coverage)
            * (shift.Time is null ? 1 : Caution);
    }

    private ErrorPredictors PredictorsOf(ReadOnlySpan<float> row, float score, Neighborhood around)
    {
        double spread =
            around.Rows.Sum(near => _outcomes.Weights[near.Row] * Math.Abs(_outcomes.Values[near.Row] - score))
            / around.Rows.Sum(near => _outcomes.Weights[near.Row]);

        // A query may carry its texts after its features.
        return new ErrorPredictors(row[.._features].ToArray(), score, spread, around.KDistance);
    }

    /// <summary>The error of a row under a shift, and the size that is usual for it without one.</summary>
    private readonly record struct ShiftedError(double Size, double Scale, double Growth);
}
