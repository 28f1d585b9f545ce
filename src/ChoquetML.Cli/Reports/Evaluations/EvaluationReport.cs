using System.Text.Json.Nodes;
using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Experiments.Scores;
using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>What the text, the JSON and the page of an evaluation say.</summary>
/// <param name="Training">The table that was learned from.</param>
/// <param name="Test">The table that was predicted; the same one in cross-validation.</param>
/// <param name="Evaluation">The results.</param>
/// <param name="Validation">The cross-validation, or null for a test file.</param>
/// <param name="AskedCoverage">The chance that intervals or class sets were to have, if any.</param>
internal sealed record EvaluationReport(
    Table Training,
    Table Test,
    Evaluation Evaluation,
    CrossValidation? Validation,
    double? AskedCoverage
)
{
    public IReadOnlyList<EvaluationMetric> Metrics { get; } =
    [.. EvaluationMetric.Of(Evaluation), .. AskedCoverage is { } asked ? EvaluationMetric.OfCoverage(Evaluation, asked) : []];

    /// <summary>Null in regression.</summary>
    public ConfusionMatrix? Confusions { get; } =
        Training.IsRegression ? null : new ConfusionMatrix([.. Evaluation.Repeats.Cast<ClassScorecard>()]);

    public string Method =>
        Validation is null
            ? $"Tested on {Wording.Count(Evaluation.Repeats[0].Rows, "row")} of {Test.Name}"
            : $"Tested by {Validation.Description}";

    public string BaselineMeaning =>
        $"The baseline ignores the features, and always answers the {(Training.IsRegression ? "mean" : "class shares")} of the training rows.";

    public string ChoicesTitle => Validation is null ? "Chosen in training" : "Chosen in the first fold";

    public double FitSeconds => Evaluation.Runs.Sum(trial => trial.FitSeconds);

    public double PredictSeconds => Evaluation.Runs.Sum(trial => trial.PredictSeconds);

    public JsonObject ToJson() =>
        TableFacts
            .ToJson(Training)
            .With(Validation is null ? new() { ["testRows"] = Evaluation.Repeats[0].Rows } : Json.Of(Validation))
            .With(AskedCoverage is null ? [] : new() { ["askedCoverage"] = AskedCoverage })
            .With(ByMetric(metric => metric.Mean))
            .With(new() { ["baseline"] = ByMetric(metric => metric.Baseline) })
            .With(Confusions?.ToJson() ?? [])
            .With(
                new()
                {
                    ["exact"] = Evaluation.IsExact,
                    ["approximations"] = Json.List(Evaluation.Approximations),
                    ["choices"] = Json.List(Evaluation.Runs.SelectMany(trial => trial.Choices).Distinct()),
                    ["fitSeconds"] = FitSeconds,
                    ["predictSeconds"] = PredictSeconds,
                }
            );

    private JsonObject ByMetric(Func<EvaluationMetric, double> value) =>
        Json.Map(Metrics.Select(metric => metric.Member), place => Json.Number(value(Metrics[place])));
}
