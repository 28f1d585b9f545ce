using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>
/// Conformal class sets of least ambiguity (Sadinle, Lei and Wasserman, 2019): every class whose probability is high enough,
/// and the one with the top score. With a threshold for each class, the coverage holds for each.
/// </summary>
internal sealed class ConformalSets
{
    // A few votes give few different probabilities, and all classes at a tied threshold would be let in. The wider
    // neighbourhood parts them.
    private const double ShareOfNeighborhood = 0.02;

    private readonly Outcomes _outcomes;
    private readonly Func<Neighborhood, ConformalQuantiles>[] _quantilesOfClass;

    public ConformalSets(IFittedModel model, NeighborhoodFinder finder, bool coversEachClass, Execution execution)
    {
        _outcomes = model.Training.Outcomes;
        var trials = CalibrationRows.Run(model, finder, Summarize, execution, byClass: coversEachClass);
        if (!coversEachClass)
        {
            _quantilesOfClass = [.. Enumerable.Repeat(trials.Calibrate(QuantilesOf), _outcomes.ClassCount)];
            return;
        }

        var ofNew = trials.OfNew.ToLookup(trial => trial.Label);
        var ofSeen = trials.OfSeen.ToLookup(trial => trial.Label);
        _quantilesOfClass =
        [
            .. Enumerable
                .Range(0, _outcomes.ClassCount)
                .Select(label => new CalibrationRows<TrueClass>([.. ofNew[label]], [.. ofSeen[label]]).Calibrate(QuantilesOf)),
        ];
    }

    /// <summary>The classes, from the highest score down.</summary>
    public int[] Of(float[] scores, ReadOnlySpan<float> probabilities, Neighborhood around, double coverage)
    {
        double[] oddness = OddnessOf(scores, probabilities, around);
        return
        [
            .. Enumerable
                .Range(0, scores.Length)
                .Where(label => oddness[label] <= _quantilesOfClass[label](around).At(coverage))
                .OrderByDescending(label => scores[label])
                .ThenBy(label => oddness[label]),
        ];
    }

    private static ConformalQuantiles QuantilesOf(TrueClass[] trials) => new(trials.Select(trial => trial.Oddness));

    private TrueClass Summarize(int row, float[] scores, Neighborhood around, IPredictor predictor)
    {
        float[] probabilities = new float[scores.Length];
        predictor.Probabilities(probabilities);
        int label = _outcomes.ClassOf(row);
        return new TrueClass(label, OddnessOf(scores, probabilities, around)[label]);
    }

    private double[] OddnessOf(float[] scores, ReadOnlySpan<float> probabilities, Neighborhood around)
    {
        double reach = around.Rows[^1].Distance;
        double[] shares = new double[scores.Length];
        foreach (var (row, distance) in around.Rows)
        {
            shares[_outcomes.ClassOf(row)] += _outcomes.Weights[row] * (reach > 0 ? reach / (reach + distance) : 1);
        }

        double total = shares.Sum();
        double[] oddness = new double[scores.Length];
        int top = 0;
        for (int label = 0; label < scores.Length; label++)
        {
            oddness[label] = -probabilities[label] - (ShareOfNeighborhood * shares[label] / total);
            top = scores[label] > scores[top] ? label : top;
        }

        oddness[top] = double.NegativeInfinity;
        return oddness;
    }

    private readonly record struct TrueClass(int Label, double Oddness);
}
