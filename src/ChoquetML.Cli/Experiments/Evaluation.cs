using System.Diagnostics;
using ChoquetML.Cli.Experiments.Scores;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;
using ChoquetML.Schemas;
using ChoquetML.Tables;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments;

/// <summary>The results of one kind of model over some splits into training and test rows.</summary>
/// <param name="Repeats">One scorecard for each pass over the test rows.</param>
/// <param name="Runs">One trial for each split.</param>
internal sealed record Evaluation(IReadOnlyList<Scorecard> Repeats, IReadOnlyList<FitRun> Runs)
{
    public bool IsExact => Runs.All(trial => trial.Approximations.Count == 0);

    public IEnumerable<string> Approximations => Wording.OneOfEachKind(Runs.SelectMany(trial => trial.Approximations));

    public IEnumerable<string> Warnings => Wording.OneOfEachKind(Runs.SelectMany(trial => trial.Warnings));

    public double Mean(Func<Scorecard, double> metric) => Repeats.Average(metric);
}

/// <summary>What one fit and its predictions cost, and what the trainer said.</summary>
internal sealed record FitRun(
    double FitSeconds,
    double PredictSeconds,
    IReadOnlyList<string> Approximations,
    IReadOnlyList<string> Choices,
    IReadOnlyList<string> Warnings
)
{
    private const int RowsPerReport = 256;

    /// <summary>The date columns that carry much of the model, if that was looked at.</summary>
    public IReadOnlyList<string> WeightyDates { get; init; } = [];

    /// <summary>Trains on one set of rows, and scores another onto a scorecard.</summary>
    public static FitRun Run(
        Split split,
        ModelSettings settings,
        Scorecard scorecard,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation,
        bool looksAtDates = false
    )
    {
        long start = Stopwatch.GetTimestamp();
        var model = Training.FitOn(split.Training, split.TrainingRows, settings, progress, cancellation);
        long fitted = Stopwatch.GetTimestamp();
        var extras = new Extras(Coverage: settings.Coverage, EachClass: settings.CoversEachClass, Probabilities: true);
        var predictions = split.TestRows.Zip(model.Predict(split.Test.Table.Take(split.TestRows), cancellation, extras));
        if (settings.Coverage is { } coverage)
        {
            predictions = Counting(predictions, scorecard.Coverage.CounterFor(split, coverage, settings.CoversEachClass));
        }

        scorecard.Add(split.TrainingRows, model.Parameters.ClassNames, Reporting(predictions, split.TestRows.Length, progress));
        return new(
            Stopwatch.GetElapsedTime(start, fitted).TotalSeconds,
            Stopwatch.GetElapsedTime(fitted).TotalSeconds,
            model.Approximations,
            model.Parameters.Choices,
            model.Warnings
        )
        {
            WeightyDates = looksAtDates ? DateReliance.Find(model, split, cancellation) : [],
        };
    }

    private static IEnumerable<(int, RowPrediction)> Counting(
        IEnumerable<(int, RowPrediction)> predictions,
        Action<int, RowPrediction> count
    )
    {
        foreach (var (row, prediction) in predictions)
        {
            count(row, prediction);
            yield return (row, prediction);
        }
    }

    private static IEnumerable<T> Reporting<T>(IEnumerable<T> predictions, int count, IProgress<FitProgress>? progress)
    {
        int done = 0;
        foreach (var prediction in predictions)
        {
            if (done % RowsPerReport == 0)
            {
                progress?.Report(new FitProgress("Predicting", done / (double)count));
            }

            done++;
            yield return prediction;
        }
    }
}

/// <summary>Finds the dates that a model leans on, by permutation importance on test rows.</summary>
internal static class DateReliance
{
    private const int MostRows = 500;

    // Shuffling a column costs twice what it explains, so this is a fifth of all that the model explains.
    private const double LeastShareOfGain = 0.4;
    private const double LeastStandardErrors = 2.5;

    public static string[] Find(TrainedModel model, Split split, CancellationToken cancellation)
    {
        var table = split.Test;
        var dates = Array.FindAll(model.Schema.Encoders, column => column.Role == ColumnRole.Date);
        if (dates.Length == 0)
        {
            return [];
        }

        var random = new Random(0);
        int[] rows = [.. split.TestRows.OrderBy(_ => random.Next()).Take(MostRows)];
        double[] ErrorsOn(Table tested) =>
            [
                .. rows.Zip(model.Predict(tested, cancellation, new Extras(Probabilities: true)), (row, prediction) =>
                    prediction.IsUsable ? SquaredError(model, table.Label!, row, prediction) : double.NaN
                ),
            ];

        double[] errors = ErrorsOn(table.Table.Take(rows));
        double gain = SpreadOf(table.Label!, rows) - errors.Where(double.IsFinite).Mean();
        bool CarriesMuch(ColumnEncoder date)
        {
            double[] rises =
            [
                .. ErrorsOn(Shuffled(table.Table, date.Name, rows))
                    .Zip(errors, (after, before) => after - before)
                    .Where(double.IsFinite),
            ];
            var (rise, deviation) = rises.MeanStandardDeviation();
            return rise > LeastShareOfGain * gain && rise > LeastStandardErrors * deviation / Math.Sqrt(rises.Length);
        }

        return gain > 0 ? [.. dates.Where(CarriesMuch).Select(date => date.Name)] : [];
    }

    /// <summary>The rows are in random order, so each takes the date of the next.</summary>
    private static Table Shuffled(Table table, string date, int[] rows) =>
        table.Take(rows, column => table.Columns[column].Name == date ? [.. rows[1..], rows[0]] : rows);

    /// <summary>For classes, the Brier score.</summary>
    private static double SquaredError(TrainedModel model, Column label, int row, RowPrediction prediction) =>
        label is TextColumn classes
            ? model
                .Parameters.ClassNames.Zip(prediction.Probabilities!, (name, chance) =>
                    Math.Pow(chance - (name == classes[row] ? 1 : 0), 2)
                )
                .Sum()
            : Math.Pow((double)prediction.Scores[0] - ((NumberColumn)label).Values[row], 2);

    /// <summary>The squared error of the best answer that is the same for every row.</summary>
    private static double SpreadOf(Column label, int[] rows) =>
        label is TextColumn classes
            ? 1 - rows.CountBy(row => classes.Codes[row]).Sum(each => Math.Pow(each.Value / (double)rows.Length, 2))
            : rows.Select(row => (double)((NumberColumn)label).Values[row]).PopulationVariance();
}
