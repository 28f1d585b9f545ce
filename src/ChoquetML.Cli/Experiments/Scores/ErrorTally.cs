using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>Adds up the errors of predicted numbers.</summary>
internal sealed class ErrorTally
{
    private readonly RunningStatistics _actuals = new();
    private double _squaredError;
    private double _absoluteError;

    public double RootMeanSquaredError => Math.Sqrt(MeanSquaredError);

    public double MeanAbsoluteError => _absoluteError / _actuals.Count;

    /// <summary>NaN if all true values are equal.</summary>
    public double RSquared => _actuals.PopulationVariance > 0 ? 1 - (MeanSquaredError / _actuals.PopulationVariance) : double.NaN;

    private double MeanSquaredError => _squaredError / _actuals.Count;

    public void Add(double actual, double predicted)
    {
        double error = predicted - actual;
        _actuals.Push(actual);
        _squaredError += error * error;
        _absoluteError += Math.Abs(error);
    }
}
