using MathNet.Numerics.Statistics;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>Log-loss for classes, and for numbers the root mean squared error over the label's standard deviation.</summary>
internal static class Losses
{
    private const float LeastProbability = 1e-4f;

    // Keeps the tables that are predicted almost perfectly from ruling a mean of ratios.
    private const double Cushion = 0.01;

    public static double Of(DataSet data, int[] rows, float[][] answers)
    {
        float[] labels = Array.ConvertAll(rows, row => data.Labels[row]);
        return data.IsRegression
            ? labels.Zip(answers, (label, answer) => (double)label - answer[0]).RootMeanSquare()
                / labels.PopulationStandardDeviation()
            : labels.Zip(answers, (label, answer) => -Math.Log(Floored(answer[(int)label]) / answer.Sum(Floored))).Average();
    }

    public static double Ratio(double loss, double otherLoss) => (loss + Cushion) / (otherLoss + Cushion);

    private static float Floored(float probability) => Math.Max(probability, LeastProbability);
}
