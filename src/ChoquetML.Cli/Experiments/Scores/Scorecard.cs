using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments.Scores;

/// <summary>
/// Adds up how well a table's labelled rows were predicted, by a model and by a baseline that knows only the training labels.
/// Unlike ML.NET's evaluators it drops no row.
/// </summary>
internal abstract class Scorecard
{
    public int Rows { get; private set; }

    /// <summary>The number of rows that got no prediction, because all their features are missing.</summary>
    public int Unpredicted { get; private set; }

    /// <summary>The figure that distances are compared by.</summary>
    public abstract double Headline { get; }

    /// <summary>The same figure for each batch of predictions that was added.</summary>
    public List<double> HeadlineByFold { get; } = [];

    /// <summary>Empty unless a coverage is asked for.</summary>
    public CoverageScorecard Coverage { get; } = new();

    /// <summary>Only a charted scorecard keeps what charts need, which costs memory for each row.</summary>
    public static Scorecard For(Dataset training, Dataset test, bool isCharted, ModelSettings settings) =>
        training.Label is NumberLabels numbers
            ? new ValueScorecard(numbers, (NumberLabels)test.Label!, isCharted)
            : new ClassScorecard((CategoryLabels)training.Label!, (CategoryLabels)test.Label!, isCharted, settings);

    /// <summary>Adds a model's predictions, with scores in the order of its classes. The baseline sees only its rows.</summary>
    public abstract void Add(
        int[] trainingRows,
        IReadOnlyList<string> modelClasses,
        IEnumerable<(int Row, RowPrediction Prediction)> predictions
    );

    protected void Count(RowPrediction prediction)
    {
        Rows++;
        Unpredicted += prediction.IsUsable ? 0 : 1;
    }
}

/// <summary>Scores a regression. The baseline answers the training mean, which also stands in for a missing prediction.</summary>
internal sealed class ValueScorecard(NumberLabels trainingLabel, NumberLabels truth, bool isCharted) : Scorecard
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
        var fold = new ErrorTally();
        foreach (var (row, prediction) in predictions)
        {
            double actual = truth.Values[row];
            double predicted = prediction.IsUsable ? prediction.Scores[0] : mean;
            Count(prediction);
            Model.Add(actual, predicted);
            fold.Add(actual, predicted);
            Baseline.Add(actual, mean);
            if (isCharted)
            {
                _points.Add(new PredictedValue(row, actual, predicted));
            }
        }

        HeadlineByFold.Add(fold.RSquared);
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
