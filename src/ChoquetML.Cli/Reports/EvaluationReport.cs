using System.Text.Json.Nodes;
using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Input.Tables;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Cli.Reports;

/// <summary>Shows an evaluation as text or JSON.</summary>
/// <param name="Training">The table that was learned from.</param>
/// <param name="Test">The table that was predicted; the same one in cross-validation.</param>
/// <param name="Evaluation">The results.</param>
/// <param name="Validation">The cross-validation, or null for a test file.</param>
internal sealed record EvaluationReport(Table Training, Table Test, Evaluation Evaluation, CrossValidation? Validation)
{
    private const int MostListedClasses = 30;

    private (string Member, string Title, Func<Scorecard, double> Of)[] Metrics =>
        Training.IsRegression
            ?
            [
                ("rSquared", "R²", card => card.RSquared),
                ("rootMeanSquaredError", "root mean squared error", card => card.RootMeanSquaredError),
                ("meanAbsoluteError", "mean absolute error", card => card.MeanAbsoluteError),
            ]
            :
            [
                ("balancedAccuracy", "balanced accuracy", card => card.BalancedAccuracy),
                ("accuracy", "accuracy", card => card.Accuracy),
                ("logLoss", "log-loss", card => card.LogLoss),
            ];

    private double FitSeconds => Evaluation.Trials.Sum(trial => trial.FitSeconds);

    private double PredictSeconds => Evaluation.Trials.Sum(trial => trial.PredictSeconds);

    public void Print(Terminal terminal)
    {
        terminal.Print(TableFacts.Describe(Training));
        terminal.Print(
            Validation is null
                ? $"Tested on {Wording.Count(Evaluation.Repeats[0].Rows, "row")} of {Test.Name}"
                : $"Tested by {Validation.Description}"
        );
        terminal.Print();
        terminal.Print(
            Metrics.Select(metric =>
            {
                string Format(double value) =>
                    metric.Member.EndsWith("Error", StringComparison.Ordinal) ? Wording.Significant(value) : Wording.Fixed(value);
                return new[]
                {
                    metric.Title,
                    Format(Evaluation.Mean(metric.Of)),
                    Evaluation.Repeats.Count > 1 ? $"± {Format(Evaluation.Repeats.Select(metric.Of).StandardDeviation())}" : "",
                };
            }),
            0,
            2
        );

        if (Test.Label is TextColumn { Categories.Count: <= MostListedClasses } classes)
        {
            int[] counts = classes.CountRows();
            terminal.Print();
            terminal.Print(
                [
                    ["class", "rows", "recall"],
                    .. classes.Categories.Select(
                        (name, code) =>
                            new[] { name, $"{counts[code]}", Wording.Fixed(Evaluation.Mean(card => card.Recall(code))) }
                    ),
                ],
                0
            );
        }

        ModelFacts.PrintChoices(
            terminal,
            Evaluation.Trials[0].Choices,
            Validation is null ? "Chosen in training" : "Chosen in the first fold"
        );
        terminal.Print();
        terminal.Print(
            $"{(Evaluation.IsExact ? "Exact" : "Approximated")}. Fitting took {Wording.Fixed(FitSeconds, 2)} s and predicting {Wording.Fixed(PredictSeconds, 2)} s."
        );
    }

    public JsonObject ToJson()
    {
        var result = TableFacts
            .ToJson(Training)
            .With(Validation is null ? new() { ["testRows"] = Evaluation.Repeats[0].Rows } : Json.Of(Validation));
        foreach (var metric in Metrics)
        {
            result[metric.Member] = Json.Number(Evaluation.Mean(metric.Of));
        }

        if (Test.Label is TextColumn classes)
        {
            result["recall"] = Json.Map(classes.Categories, code => Json.Number(Evaluation.Mean(card => card.Recall(code))));
        }

        return result.With(
            new()
            {
                ["exact"] = Evaluation.IsExact,
                ["approximations"] = Json.List(Evaluation.Approximations),
                ["choices"] = Json.List(Evaluation.Trials.SelectMany(trial => trial.Choices).Distinct()),
                ["fitSeconds"] = FitSeconds,
                ["predictSeconds"] = PredictSeconds,
            }
        );
    }
}
