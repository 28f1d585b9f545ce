using System.Diagnostics;
using ChoquetML.Cli.Experiments.Scores;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Models;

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
