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
    private readonly Func<Neighborhood, ScaleModel> _scales;
    private readonly Extrapolation _extrapolation;
    private readonly Trials _trials;
    private readonly Memo<(Shift Shift, double Coverage), double> _widenings;
    private readonly Memo<TimeColumn, TimeCurve> _curves;
    private readonly double _laterAllowance;
    private readonly bool _hasNegativeLabels;
    private readonly int _features;

    public ConformalIntervals(IFittedModel model, NeighborhoodFinder finder, Execution execution)
    {
        var training = model.Training;
        _outcomes = training.Outcomes;
        _features = training.Values.Columns;
        _hasNegativeLabels = _outcomes.Values.Min() < 0;
        _extrapolation = new Extrapolation(finder.Model);
        _trials = new Trials(model, finder);
        _widenings = new(key => WideningFor(key.Shift, key.Coverage));
        _curves = new(time => TimeCurve.Of(model.StandIn, time));

        // Auto has continued as much of the trend as its backtest bore out. Neighbours only hold the last level.
        _laterAllowance = model.Kind == ModelKind.Auto ? 1 : DriftAllowance;
        LeftOutError Summarize(Trial trial) =>
            new(PredictorsOf(trial.Query, trial.Scores[0], trial.Around), ErrorOf(trial), finder.GroupOf(trial.Row));

        _scales = _trials
            .Usual(Summarize, execution)
            .Calibrate(errors => new ScaleModel(errors, training.Categorical, execution));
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

        double reach = double.Hypot(UsualReach(query.Row, score, around, coverage), double.Hypot(outside, gaps));
        double lowest = _hasNegativeLabels || score + drift < 0 ? double.NegativeInfinity : 0;
        return ((float)Math.Max(lowest, score - reach), (float)(score + reach));
    }

    private double ErrorOf(Trial trial) => Math.Abs(_outcomes.Values[trial.Row] - trial.Scores[0]);

    private double UsualReach(float[] row, float score, Neighborhood around, double coverage)
    {
        var scale = _scales(around);
        return scale.Quantiles.At(coverage) * scale.Of(PredictorsOf(row, score, around));
    }

    /// <summary>What must be added to the usual reach, as errors add: by their squares.</summary>
    private double WideningFor(Shift shift, double coverage)
    {
        double NeedOf(Trial trial)
        {
            double usual = UsualReach(trial.Query, trial.Scores[0], trial.Around, coverage);
            return Math.Sqrt(Math.Max(0, Math.Pow(ErrorOf(trial), 2) - (usual * usual)) / trial.Growth);
        }

        return new ConformalQuantiles(_trials.Under(shift).Select(NeedOf)).AtOrLargest(coverage)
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
}

/// <summary>What may tell the size of a prediction's error.</summary>
/// <param name="Spread">How far the labels around the row lie from its prediction, on average.</param>
/// <param name="KDistance">How far it lies from its neighbours.</param>
internal readonly record struct ErrorPredictors(float[] Features, double Score, double Spread, double KDistance);

/// <summary>The size of one left-out row's error, with its predictors and the row's group.</summary>
internal readonly record struct LeftOutError(ErrorPredictors Predictors, double Size, int Group);

/// <summary>
/// Predicts the size of an error: the spread of the labels nearby, times a factor from <see cref="StumpBooster"/>. That sees
/// every feature, since one that drives only the noise has no weight in the model's distance. It is cross-fitted, so that no
/// error is measured against a scale that was fitted to it.
/// </summary>
internal sealed class ScaleModel
{
    private const int Folds = 5;
    private const double StepsPerMeanSpread = 2;
    private const double StepsPerDoubling = 3;

    // What may be added to the spread, in mean spreads: a few neighbours that agree prove little.
    private static readonly double[] Offsets = [0.125, 0.25, 0.5, 1, 2, 4];

    private readonly double _offset;
    private readonly double _scoreStep;
    private readonly Stump[] _stumps;

    /// <param name="errors">The left-out errors, in random order.</param>
    public ScaleModel(LeftOutError[] errors, bool[] categorical, Execution execution)
    {
        double meanSpread = errors.Select(error => error.Predictors.Spread).DefaultIfEmpty().Average();
        _offset = meanSpread > 0 ? Offsets.Select(offset => offset * meanSpread).MinBy(offset => LossOf(errors, offset)) : 1;
        _scoreStep = meanSpread > 0 ? meanSpread / StepsPerMeanSpread : 1;

        double[] ratios = Array.ConvertAll(errors, error => error.Size / (error.Predictors.Spread + _offset));
        float[][] inputs = Array.ConvertAll(errors, error => InputsOf(error.Predictors));
        var numbering = new GroupNumbering();
        int[] foldOf = Array.ConvertAll(errors, error => numbering.Of(error.Group) % Folds);
        var stumpsOfFold = CrossFit(new StumpBooster(inputs, categorical, ratios), foldOf, execution);
        _stumps = [.. stumpsOfFold.SelectMany(stumps => stumps)];
        Quantiles = new ConformalQuantiles(
            ratios.Select((ratio, row) => ratio / Math.Exp(Stump.Sum(stumpsOfFold[foldOf[row]], inputs[row])))
        );
    }

    /// <summary>Of the errors, each over the size that the other folds expected of it.</summary>
    public ConformalQuantiles Quantiles { get; }

    /// <summary>The expected size, up to a constant factor: the geometric mean of what the folds expect.</summary>
    public double Of(ErrorPredictors predictors) =>
        (predictors.Spread + _offset) * Math.Exp(Stump.Sum(_stumps, InputsOf(predictors)) / Folds);

    /// <summary>Each fold's stumps, as many as did best on the rows that they had not seen. That may be none.</summary>
    private static Stump[][] CrossFit(StumpBooster booster, int[] foldOf, Execution execution)
    {
        var paths = new (Stump[] Stumps, double[] HeldOutLosses)[Folds];
        execution.For(Folds, fold => paths[fold] = booster.Fit(isHeldOut: row => foldOf[row] == fold));
        int rounds = Enumerable.Range(0, StumpBooster.Rounds + 1).MinBy(count => paths.Sum(path => path.HeldOutLosses[count]));
        return Array.ConvertAll(paths, path => path.Stumps[..rounds]);
    }

    /// <summary>Minus the likelihood of the errors, as Laplace variables whose scale follows the spread.</summary>
    private static double LossOf(LeftOutError[] errors, double offset) =>
        errors.Average(error => Math.Log(error.Predictors.Spread + offset))
        + Math.Log(errors.Average(error => error.Size / (error.Predictors.Spread + offset)));

    /// <summary>
    /// The score and the spread are rounded. Among many like rows, their last digits would tell which label was left out.
    /// </summary>
    private float[] InputsOf(ErrorPredictors predictors) =>
        [
            .. predictors.Features,
            (float)Math.Round(predictors.Score / _scoreStep),
            (float)Math.Round(StepsPerDoubling * Math.Log2(predictors.Spread + _offset)),
            (float)predictors.KDistance,
        ];
}
