using System.Diagnostics;
using ChoquetML.Cli.Experiments.Scores;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Experiments;

/// <summary>The results of one kind of model: a scorecard for each pass over the test rows, and a run for each split.</summary>
internal sealed record Evaluation(IReadOnlyList<Scorecard> Repeats, IReadOnlyList<FitRun> Runs)
{
    public bool IsExact => Runs.All(trial => trial.Approximations.Count == 0);

    public IEnumerable<string> Approximations => Wording.OneOfEachKind(Runs.SelectMany(trial => trial.Approximations));

    public IEnumerable<string> Warnings => Wording.OneOfEachKind(Runs.SelectMany(trial => trial.Warnings));

    public double Mean(Func<Scorecard, double> metric) => Repeats.Average(metric);
}

/// <summary>What one fit and its predictions cost, what the trainer said, and the dates that it leans on, if sought.</summary>
internal sealed record FitRun(
    double FitSeconds,
    double PredictSeconds,
    IReadOnlyList<string> Approximations,
    IReadOnlyList<string> Choices,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<string> WeightyDates
)
{
    private const int RowsPerReport = 256;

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
        var asked = model.WithOutputs(coverage: settings.Coverage, eachClass: settings.CoversEachClass, probabilities: true);
        var cover = settings.Coverage is { } coverage
            ? scorecard.Coverage.CounterFor(split, coverage, settings.CoversEachClass)
            : null;
        IEnumerable<(int, RowPrediction)> Predictions()
        {
            foreach (var (done, prediction) in asked.Predict(split.Test.Table.Take(split.TestRows), cancellation).Index())
            {
                if (done % RowsPerReport == 0)
                {
                    progress?.Report(new FitProgress("Predicting", done / (double)split.TestRows.Length));
                }

                cover?.Invoke(split.TestRows[done], prediction);
                yield return (split.TestRows[done], prediction);
            }
        }

        scorecard.Add(split.TrainingRows, model.Parameters.ClassNames, Predictions());
        return new(
            Stopwatch.GetElapsedTime(start, fitted).TotalSeconds,
            Stopwatch.GetElapsedTime(fitted).TotalSeconds,
            model.Approximations,
            model.Parameters.Choices,
            model.Warnings,
            looksAtDates ? DateReliance.Find(model, split, cancellation) : []
        );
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
        var asked = model.WithOutputs(probabilities: true);
        IEnumerable<double> ErrorsOn(Table tested) =>
            rows.Zip(asked.Predict(tested, cancellation), (row, prediction) =>
                prediction.IsUsable ? SquaredError(model, table.Label!, row, prediction) : double.NaN
            );

        double[] errors = [.. ErrorsOn(table.Table.Take(rows))];
        double gain = SpreadOf(table.Label!, rows) - errors.Where(double.IsFinite).Mean();
        bool CarriesMuch(ColumnEncoder date)
        {
            var shuffled = ErrorsOn(Shuffled(table.Table, date.Name, rows));
            double[] rises = [.. shuffled.Zip(errors, (after, before) => after - before).Where(double.IsFinite)];
            var (rise, deviation) = rises.MeanStandardDeviation();
            return rise > LeastShareOfGain * gain && rise > LeastStandardErrors * deviation / Math.Sqrt(rises.Length);
        }

        return gain > 0 ? [.. dates.Where(CarriesMuch).Select(date => date.Name)] : [];
    }

    /// <summary>The rows are in random order, so each takes the date of the next.</summary>
    private static Table Shuffled(Table table, string date, int[] rows) =>
        table.Take(rows, column => table.Columns[column].Name == date ? [.. rows[1..], rows[0]] : rows);

    /// <summary>For classes, the Brier score.</summary>
    private static double SquaredError(TrainedModel model, RowLabels label, int row, RowPrediction prediction) =>
        label is CategoryLabels classes
            ? model
                .Parameters.ClassNames.Zip(prediction.Probabilities!, (name, chance) =>
                    Math.Pow(chance - (name == classes[row] ? 1 : 0), 2)
                )
                .Sum()
            : Math.Pow((double)prediction.Scores[0] - ((NumberLabels)label).Values[row], 2);

    /// <summary>The squared error of the best answer that is the same for every row.</summary>
    private static double SpreadOf(RowLabels label, int[] rows) =>
        label is CategoryLabels classes
            ? 1 - rows.CountBy(row => classes.Codes[row]).Sum(each => Math.Pow(each.Value / (double)rows.Length, 2))
            : rows.Select(row => (double)((NumberLabels)label).Values[row]).PopulationVariance();
}
