using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>Scores a regression. The baseline answers the training mean, which also stands in for a missing prediction.</summary>
internal sealed class ValueScorecard(NumberColumn trainingLabel, NumberColumn truth, bool isCharted) : Scorecard
{
    private readonly List<PredictedValue> _points = [];

    public ErrorTally Model { get; } = new();

    public ErrorTally Baseline { get; } = new();

    /// <summary>Each row's prediction, if the scorecard is charted.</summary>
    public IReadOnlyList<PredictedValue> Points => _points;

    public override double Headline => Model.RSquared;

    public override void Add(
        int[] trainingRows,
        IReadOnlyList<string> modelClasses,
        IEnumerable<(int Row, RowPrediction Prediction)> predictions
    )
    {
        double mean = trainingRows.Average(row => (double)trainingLabel.Values[row]);
        foreach (var (row, prediction) in predictions)
        {
            double actual = truth.Values[row];
            double predicted = prediction.IsUsable ? prediction.Scores[0] : mean;
            Count(prediction);
            Model.Add(actual, predicted);
            Baseline.Add(actual, mean);
            if (isCharted)
            {
                _points.Add(new PredictedValue(row, actual, predicted));
            }
        }
    }
}

/// <summary>A test row, from 0, with its true and its predicted number.</summary>
internal readonly record struct PredictedValue(int Row, double Actual, double Predicted)
{
    public double Error => Predicted - Actual;
}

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
