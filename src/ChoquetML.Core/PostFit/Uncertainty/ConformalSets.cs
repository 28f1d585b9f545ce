namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Conformal class sets of least ambiguity (Sadinle, Lei and Wasserman, 2019): every class whose probability is high enough,
/// and the one with the top score. With a threshold for each class, the coverage holds for each. Classes with too
/// few rows for a threshold of their own share one (Ding and others, 2023). Under a <see cref="Shift"/>, a class also enters by the
/// threshold of the training rows under the same shift.
/// </summary>
internal sealed class ConformalSets
{
    // A few votes give few different probabilities, and all classes at a tied threshold would be let in. The wider
    // neighbourhood parts them.
    private const double ShareOfNeighborhood = 0.02;

    // Once one of so few rows is left out, the rest say nothing of how well their class is found.
    private const int FewestRowsInPool = 3;

    private readonly Outcomes _outcomes;
    private readonly bool _coversEachClass;
    private readonly CalibrationRows<TrueClass> _usual;
    private readonly ShiftedTrials<TrueClass> _shifted;
    private readonly Memo<(Shift? Shift, double Coverage), Calibrations<double>[]> _thresholds;

    public ConformalSets(
        IFittedModel model,
        NeighborhoodFinder finder,
        bool coversEachClass,
        Execution execution,
        ModelReader? saved
    )
    {
        _outcomes = model.Training.Outcomes;
        _coversEachClass = coversEachClass;
        var trials = new Trials(model, finder, byClass: coversEachClass);
        _usual = saved is null
            ? trials.Usual(Summarize, execution)
            : new(saved.Array<TrueClass>("calibration", null), saved.Array<TrueClass>("calibration", null));
        _shifted = new(model.TestedTimes, trials, Summarize, saved);
        _thresholds = new(key => ThresholdsFor(key.Shift is null ? _usual : new(_shifted.Under(key.Shift), []), key.Coverage));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<TrueClass>(_usual.OfNew);
        writer.Array<TrueClass>(_usual.OfSeen);
        _shifted.Write(writer);
    }

    /// <summary>The classes, from the highest score down.</summary>
    public int[] Of(ShiftedQuery query, float[] scores, ReadOnlySpan<float> probabilities, Neighborhood around, double coverage)
    {
        double[] nonconformity = NonconformityOf(scores, probabilities, around);
        var thresholds = query
            .Shifts.Select(each => _thresholds[(each.Shift, coverage)])
            .Append(_thresholds[(null, coverage)])
            .ToList();
        return
        [
            .. Enumerable
                .Range(0, scores.Length)
                .Where(label => thresholds.Exists(each => nonconformity[label] <= each[label].For(around)))
                .OrderByDescending(label => scores[label])
                .ThenBy(label => nonconformity[label]),
        ];
    }

    private static double QuantileOf(IEnumerable<TrueClass> trials, double coverage) =>
        new ConformalQuantiles(trials.Select(trial => trial.Nonconformity)).At(coverage);

    /// <summary>For each class, the most nonconformity with which it enters a set.</summary>
    private Calibrations<double>[] ThresholdsFor(CalibrationRows<TrueClass> rows, double coverage)
    {
        bool AreTooFew(IEnumerable<TrueClass> trials) => double.IsPositiveInfinity(QuantileOf(trials, coverage));
        if (!_coversEachClass || AreTooFew(rows.OfNew))
        {
            return [.. Enumerable.Repeat(rows.Calibrate(trials => QuantileOf(trials, coverage)), _outcomes.ClassCount)];
        }

        var ofNew = rows.OfNew.ToLookup(trial => trial.Label);
        var ofSeen = rows.OfSeen.ToLookup(trial => trial.Label);
        TrueClass[] pool = [.. ofNew.Where(own => own.Count() >= FewestRowsInPool && AreTooFew(own)).SelectMany(own => own)];
        double pooled = Math.Min(
            QuantileOf(pool, coverage),
            pool.Select(trial => trial.Nonconformity).DefaultIfEmpty(double.NegativeInfinity).Max()
        );
        Calibrations<double> OfClass(int label) =>
            AreTooFew(ofNew[label])
                ? new(pooled, pooled)
                : new CalibrationRows<TrueClass>([.. ofNew[label]], [.. ofSeen[label]]).Calibrate(trials =>
                    QuantileOf(AreTooFew(trials) ? ofNew[label] : trials, coverage)
                );
        return [.. Enumerable.Range(0, _outcomes.ClassCount).Select(OfClass)];
    }

    private TrueClass Summarize(Trial trial)
    {
        int label = _outcomes.ClassOf(trial.Row);
        return new TrueClass(label, NonconformityOf(trial.Scores, trial.Probabilities, trial.Around)[label]);
    }

    private double[] NonconformityOf(float[] scores, ReadOnlySpan<float> probabilities, Neighborhood around)
    {
        double reach = around.Rows[^1].Distance;
        double[] shares = new double[scores.Length];
        foreach (var (row, distance) in around.Rows)
        {
            shares[_outcomes.ClassOf(row)] += _outcomes.Weights[row] * (reach > 0 ? reach / (reach + distance) : 1);
        }

        double total = shares.Sum();
        double[] nonconformity = new double[scores.Length];
        int top = 0;
        for (int label = 0; label < scores.Length; label++)
        {
            nonconformity[label] = -probabilities[label] - (ShareOfNeighborhood * shares[label] / total);
            top = scores[label] > scores[top] ? label : top;
        }

        nonconformity[top] = double.NegativeInfinity;
        return nonconformity;
    }

    /// <remarks>It is saved as it lies in memory, where a long leaves no padding.</remarks>
    private readonly record struct TrueClass(long Label, double Nonconformity);
}
