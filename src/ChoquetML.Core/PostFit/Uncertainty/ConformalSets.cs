using System.Collections.Concurrent;

namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Conformal class sets of least ambiguity (Sadinle, Lei and Wasserman, 2019): every class whose probability is high enough,
/// and the one with the top score. With a threshold for each class, the coverage holds for each. Classes with too
/// few rows for a threshold of their own share one (Ding and others, 2023).
/// </summary>
internal sealed class ConformalSets
{
    // A few votes give few different probabilities, and all classes at a tied threshold would be let in. The wider
    // neighbourhood parts them.
    private const double ShareOfNeighborhood = 0.02;

    // Once one of so few rows is left out, the rest say nothing of how well their class is found.
    private const int FewestRowsInPool = 3;

    private readonly Outcomes _outcomes;
    private readonly CalibrationRows<TrueClass> _trials;
    private readonly bool _coversEachClass;
    private readonly ConcurrentDictionary<double, Func<Neighborhood, double>[]> _thresholdsByCoverage = new();

    public ConformalSets(IFittedModel model, NeighborhoodFinder finder, bool coversEachClass, Execution execution)
    {
        _outcomes = model.Training.Outcomes;
        _coversEachClass = coversEachClass;
        _trials = CalibrationRows.Run(model, finder, Summarize, execution, byClass: coversEachClass);
    }

    /// <summary>The classes, from the highest score down.</summary>
    public int[] Of(float[] scores, ReadOnlySpan<float> probabilities, Neighborhood around, double coverage)
    {
        double[] nonconformity = NonconformityOf(scores, probabilities, around);
        var thresholds = _thresholdsByCoverage.GetOrAdd(coverage, ThresholdsFor);
        return
        [
            .. Enumerable
                .Range(0, scores.Length)
                .Where(label => nonconformity[label] <= thresholds[label](around))
                .OrderByDescending(label => scores[label])
                .ThenBy(label => nonconformity[label]),
        ];
    }

    private static double QuantileOf(IEnumerable<TrueClass> trials, double coverage) =>
        new ConformalQuantiles(trials.Select(trial => trial.Nonconformity)).At(coverage);

    /// <summary>For each class, the most nonconformity with which it enters a set.</summary>
    private Func<Neighborhood, double>[] ThresholdsFor(double coverage)
    {
        bool AreTooFew(IEnumerable<TrueClass> trials) => double.IsPositiveInfinity(QuantileOf(trials, coverage));
        if (!_coversEachClass || AreTooFew(_trials.OfNew))
        {
            return [.. Enumerable.Repeat(_trials.Calibrate(trials => QuantileOf(trials, coverage)), _outcomes.ClassCount)];
        }

        var ofNew = _trials.OfNew.ToLookup(trial => trial.Label);
        var ofSeen = _trials.OfSeen.ToLookup(trial => trial.Label);
        TrueClass[] pool = [.. ofNew.Where(own => own.Count() >= FewestRowsInPool && AreTooFew(own)).SelectMany(own => own)];
        double pooled = Math.Min(
            QuantileOf(pool, coverage),
            pool.Select(trial => trial.Nonconformity).DefaultIfEmpty(double.NegativeInfinity).Max()
        );
        Func<Neighborhood, double> OfClass(int label) =>
            AreTooFew(ofNew[label])
                ? _ => pooled
                : new CalibrationRows<TrueClass>([.. ofNew[label]], [.. ofSeen[label]]).Calibrate(trials =>
                    QuantileOf(AreTooFew(trials) ? ofNew[label] : trials, coverage)
                );
        return [.. Enumerable.Range(0, _outcomes.ClassCount).Select(OfClass)];
    }

    private TrueClass Summarize(int row, float[] scores, Neighborhood around, IPredictor predictor)
    {
        float[] probabilities = new float[scores.Length];
        predictor.Probabilities(probabilities);
        int label = _outcomes.ClassOf(row);
        return new TrueClass(label, NonconformityOf(scores, probabilities, around)[label]);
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

    private readonly record struct TrueClass(int Label, double Nonconformity);
}
