namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>The figures of an evaluation, and their JSON. It was on a test file if it has no cross-validation.</summary>
internal sealed record EvaluationReport(
    Dataset Training,
    Dataset Test,
    Evaluation Evaluation,
    CrossValidation? Validation,
    ModelSettings Settings
)
{
    public IReadOnlyList<EvaluationMetric> Metrics { get; } = [.. EvaluationMetric.Of(Evaluation.Repeats, Settings.Coverage)];

    /// <summary>Null unless there is a time that the model leans on, or that was named.</summary>
    public ShiftTest? Later { get; init; }

    /// <summary>Null unless groups were found or named.</summary>
    public ShiftTest? NewGroups { get; init; }

    /// <summary>For a saved model: how it did on training rows that it had not seen.</summary>
    public Scorecard? Expected { get; init; }

    public EvaluationMetric[] ExpectedMetrics => Expected is null ? [] : [.. EvaluationMetric.Of([Expected], coverage: null)];

    /// <summary>The table that was given as DATA.</summary>
    public Dataset Data => Expected is null ? Training : Test;

    /// <summary>Null in regression.</summary>
    public ConfusionMatrix? Confusions { get; } =
        Training.IsRegression ? null : new ConfusionMatrix([.. Evaluation.Repeats.Cast<ClassScorecard>()]);

    /// <summary>Empty unless there are two classes.</summary>
    public IReadOnlyList<OperatingPoint> Thresholds { get; } =
        Training.IsRegression ? [] : ThresholdSweep.Of([.. Evaluation.Repeats.Cast<ClassScorecard>()]);

    /// <summary>The class that the thresholds are for.</summary>
    public string? Positive => Evaluation.Repeats[0] is ClassScorecard { Positive: { } code } card ? card.Classes[code] : null;

    /// <summary>For each tested class, the share of its rows whose set holds it; null without class sets.</summary>
    public IReadOnlyDictionary<string, double>? CoverageOfClass { get; } =
        Training.IsRegression || Settings.Coverage is null
            ? null
            : Evaluation
                .Repeats.SelectMany(card => card.Coverage.Rows)
                .GroupBy(row => row.Class!)
                .ToDictionary(rows => rows.Key, rows => rows.Average(row => row.Model.Holds ? 1.0 : 0));

    public string Method =>
        Validation is null ? $"Tested on {Phrase.Count(TestRows, "row")} of {Test.Name}"
        : Validation.TimeName is null ? $"Tested by {Validation.Description}"
        : $"Tested on the latest {Phrase.Count(TestRows, "row")} by {Validation.Description}";

    public double FitSeconds => Evaluation.Runs.Sum(trial => trial.FitSeconds);

    public double PredictSeconds => Evaluation.Runs.Sum(trial => trial.PredictSeconds);

    private int TestRows => Evaluation.Repeats[0].Rows;

    public EvaluationMetric[] MetricsOf(ShiftTest test) => [.. EvaluationMetric.Of(test.Evaluation.Repeats, Settings.Coverage)];

    public JsonObject ToJson()
    {
        var fitting = new JsonObject
        {
            ["exact"] = Evaluation.IsExact,
            ["approximations"] = Json.List(Evaluation.Approximations),
            ["choices"] = Json.List(Evaluation.Runs.SelectMany(trial => trial.Choices).Distinct()),
            ["fitSeconds"] = FitSeconds,
            ["predictSeconds"] = PredictSeconds,
        };
        return TableFacts
            .ToJson(Data)
            .With(Validation is null ? [] : Json.Of(Validation))
            .With(Validation?.TimeName is { } time ? new() { ["time"] = time, ["gap"] = Validation.Gap } : [])
            .With(Validation is { TimeName: null } ? [] : new() { ["testRows"] = TestRows })
            .With(Settings.Coverage is { } asked ? new() { ["askedCoverage"] = asked } : [])
            .With(JsonOf(Metrics))
            .With(Expected is null ? [] : new() { ["expected"] = JsonOf(ExpectedMetrics) })
            .With(Later is null ? [] : new() { ["later"] = JsonOf(Later) })
            .With(NewGroups is null ? [] : new() { ["newGroups"] = JsonOf(NewGroups) })
            .With(Confusions?.ToJson() ?? [])
            .With(Positive is null ? [] : ThresholdsToJson())
            .With(CoverageOfClass is null ? [] : ClassCoverageToJson())
            .With(fitting);
    }

    private static JsonObject JsonOf(OperatingPoint point) =>
        new()
        {
            ["threshold"] = point.Threshold,
            ["flagged"] = point.Flagged,
            ["precision"] = Json.Number(point.Precision),
            ["recall"] = Json.Number(point.Recall),
        };

    private static JsonObject JsonOf(IReadOnlyList<EvaluationMetric> metrics)
    {
        JsonObject By(Func<EvaluationMetric, double> value) => Json.Map(metrics, metric => metric.Member, value);
        return By(metric => metric.Mean).With(new() { ["baseline"] = By(metric => metric.Baseline) });
    }

    private JsonObject JsonOf(ShiftTest test) =>
        new JsonObject { ["column"] = test.Column, ["testRows"] = test.Evaluation.Repeats[0].Rows }.With(JsonOf(MetricsOf(test)));

    private JsonObject ThresholdsToJson() =>
        new() { ["positive"] = Positive, ["thresholds"] = Json.List(Thresholds.Select(JsonOf)) };

    private JsonObject ClassCoverageToJson()
    {
        var shares = Json.Map(Confusions!.Tested, Confusions.NameOf, code => CoverageOfClass![Confusions.NameOf(code)]);
        return new() { ["eachClass"] = Settings.CoversEachClass, ["classCoverage"] = shares };
    }
}
