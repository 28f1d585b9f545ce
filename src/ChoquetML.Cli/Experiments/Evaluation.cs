using System.Diagnostics;

namespace ChoquetML.Cli.Experiments;

/// <summary>The results of one kind of model: a scorecard for each pass over the test rows, and a run for each split.</summary>
internal sealed record Evaluation(IReadOnlyList<Scorecard> Repeats, IReadOnlyList<FitRun> Runs)
{
    public bool IsExact => Runs.All(trial => trial.Approximations.Count == 0);

    public IEnumerable<string> Approximations => Wording.OneOfEachKind(Runs.SelectMany(trial => trial.Approximations));

    public IEnumerable<string> Warnings => Wording.OneOfEachKind(Runs.SelectMany(trial => trial.Warnings));

    /// <summary>Trains and tests on each split, onto one scorecard.</summary>
    public static Evaluation Of(
        Split[] splits,
        ModelSettings settings,
        bool isCharted,
        Func<int, IProgress<FitProgress>?> startSplit,
        CancellationToken cancellation
    )
    {
        var scorecard = Scorecard.For(splits[0].Training, splits[0].Test, isCharted, settings);
        return new(
            [scorecard],
            [.. splits.Select((split, place) => FitRun.Run(split, settings, scorecard, startSplit(place), cancellation))]
        );
    }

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

    /// <inheritdoc cref="ChoquetKnnModelParameters.TimeColumnName"/>
    public string? TimeColumn { get; private init; }

    /// <inheritdoc cref="ChoquetKnnModelParameters.GroupColumnName"/>
    public string? GroupColumn { get; private init; }

    /// <summary>For a chart over time: each test row's predicted number, or its probability of the charted class.</summary>
    public IReadOnlyList<(int Row, float Value)> Predicted { get; private init; } = [];

    /// <summary>Trains on one set of rows, and scores another onto a scorecard.</summary>
    public static FitRun Run(
        Split split,
        ModelSettings settings,
        Scorecard scorecard,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        long start = Stopwatch.GetTimestamp();
        var model = Training.FitOn(split.Training, split.TrainingRows, settings, progress, cancellation);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return Test(model, split, settings, scorecard, progress, cancellation) with { FitSeconds = seconds };
    }

    /// <summary>Scores a model's predictions for the test rows onto a scorecard.</summary>
    public static FitRun Test(
        TrainedModel model,
        Split split,
        ModelSettings settings,
        Scorecard scorecard,
        IProgress<FitProgress>? progress,
        CancellationToken cancellation
    )
    {
        long fitted = Stopwatch.GetTimestamp();
        var asked = model.WithOutputs(coverage: settings.Coverage, eachClass: settings.CoversEachClass, probabilities: true);
        var cover = settings.Coverage is { } coverage
            ? scorecard.Coverage.CounterFor(split, coverage, settings.CoversEachClass)
            : null;
        int charted = model.Parameters.ClassNames.ToList().IndexOf((split.Training.Label as CategoryLabels)?.Charted ?? "");
        float ValueOf(RowPrediction prediction) =>
            split.Training.IsRegression ? prediction.Scores[0] : prediction.Probabilities!.ElementAtOrDefault(charted);
        var predicted = new List<(int, float)>();
        IEnumerable<(int, RowPrediction)> Predictions()
        {
            foreach (var (done, prediction) in asked.Predict(split.Test.Table.Take(split.TestRows), cancellation).Index())
            {
                if (done % RowsPerReport == 0)
                {
                    progress?.Report(new FitProgress("Predicting", done / (double)split.TestRows.Length));
                }

                predicted.Add((split.TestRows[done], prediction.IsUsable ? ValueOf(prediction) : float.NaN));
                cover?.Invoke(split.TestRows[done], prediction);
                yield return (split.TestRows[done], prediction);
            }
        }

        scorecard.Add(split.TrainingRows, model.Parameters.ClassNames, Predictions());
        return new(
            FitSeconds: 0,
            Stopwatch.GetElapsedTime(fitted).TotalSeconds,
            model.Approximations,
            model.Parameters.Choices,
            model.Warnings
        )
        {
            TimeColumn = model.Parameters.TimeColumnName,
            GroupColumn = model.Parameters.GroupColumnName,
            Predicted = predicted,
        };
    }
}
