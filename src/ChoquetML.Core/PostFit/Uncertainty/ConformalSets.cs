using ChoquetML.Core.Common.Models;
using ChoquetML.Core.Common.Tasks;

namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>Conformal class sets: the class with the top score, and every other whose support is high enough.</summary>
internal sealed class ConformalSets
{
    // A few votes give few different scores, and all classes at a tied threshold would be let in. The wider surroundings part them.
    private const double ShareOfSurroundings = 0.02;

    private readonly Outcomes _outcomes;
    private readonly ConformalQuantiles _quantiles;

    public ConformalSets(IFittedModel model, NeighborhoodFinder finder, Execution execution)
    {
        _outcomes = model.Training.Outcomes;
        _quantiles = CalibrationRows
            .Run(model, finder, (label, scores, around) => OddnessOf(scores, around)[(int)label], execution)
            .ToQuantiles(oddness => oddness);
    }

    /// <summary>The classes, likeliest first.</summary>
    public int[] Of(ReadOnlySpan<float> scores, Neighborhood around, double coverage)
    {
        double most = _quantiles.At(coverage, around);
        double[] oddness = OddnessOf(scores, around);
        return [.. Enumerable.Range(0, scores.Length).Where(label => oddness[label] <= most).OrderBy(label => oddness[label])];
    }

    private double[] OddnessOf(ReadOnlySpan<float> scores, Neighborhood around)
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
            oddness[label] = -scores[label] - (ShareOfSurroundings * shares[label] / total);
            top = scores[label] > scores[top] ? label : top;
        }

        oddness[top] = double.NegativeInfinity;
        return oddness;
    }
}
