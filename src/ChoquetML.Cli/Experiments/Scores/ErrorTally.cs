using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>Adds up the errors of predicted numbers.</summary>
internal sealed class ErrorTally
{
    private readonly RunningStatistics actuals = new();
    private double squaredError;
    private double absoluteError;

    public double RootMeanSquaredError => Math.Sqrt(MeanSquaredError);

    public double MeanAbsoluteError => absoluteError / actuals.Count;

    /// <summary>NaN if all true values are equal.</summary>
    public double RSquared => actuals.PopulationVariance > 0 ? 1 - (MeanSquaredError / actuals.PopulationVariance) : double.NaN;

    private double MeanSquaredError => squaredError / actuals.Count;

    public void Add(double actual, double predicted)
    {
        double error = predicted - actual;
        actuals.Push(actual);
        squaredError += error * error;
        absoluteError += Math.Abs(error);
    }
}
