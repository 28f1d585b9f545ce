namespace ChoquetML.Core.PostFit.Uncertainty;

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
    private const int FurtherInputs = 3;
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

    public ScaleModel(ModelReader reader, int features)
    {
        const string What = "calibration";
        _offset = reader.Number(What);
        _scoreStep = reader.Number(What);
        _stumps = reader.Array<Stump>(What, null);
        ModelReader.Require(Array.TrueForAll(_stumps, stump => stump.Input >= 0 && stump.Input < features + FurtherInputs), What);
        Quantiles = new(reader.Array<double>(What, null));
    }

    /// <summary>Of the errors, each over the size that the other folds expected of it.</summary>
    public ConformalQuantiles Quantiles { get; }

    /// <summary>The expected size, up to a constant factor: the geometric mean of what the folds expect.</summary>
    public double Of(ErrorPredictors predictors) =>
        (predictors.Spread + _offset) * Math.Exp(Stump.Sum(_stumps, InputsOf(predictors)) / Folds);

    public void Write(ModelWriter writer)
    {
        writer.Number(_offset);
        writer.Number(_scoreStep);
        writer.Array<Stump>(_stumps);
        Quantiles.Write(writer);
    }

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
