using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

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
