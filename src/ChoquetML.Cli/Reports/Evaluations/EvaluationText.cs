using ChoquetML.Cli.Experiments.Scores;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>An evaluation as text for a terminal.</summary>
internal static class EvaluationText
{
    private const int MostListedClasses = 30;
    private const int MostClassesInMatrix = 20;
    private const int MostMistakes = 10;
    private const int LongestName = 48;
    private const int WidestHeadings = 60;

    public static void Print(Terminal terminal, EvaluationReport report)
    {
        terminal.Print(TableFacts.Describe(report.Training));
        terminal.Print(report.Method);
        terminal.Print();
        PrintMetrics(terminal, report);
        if (report.Confusions is { } confusions)
        {
            PrintClasses(terminal, confusions, report.CoverageOfClass);
        }

        if (report.Positive is not null)
        {
            terminal.Print();
            terminal.Print(report.ThresholdsTitle);
            terminal.Print(report.ThresholdRows.Prepend(["threshold", "flagged", "found", "precision", "recall"]), 0);
        }

        ModelFacts.PrintChoices(terminal, report.Evaluation.Runs[0].Choices, report.ChoicesTitle);
        terminal.Print();
        terminal.Print(
            $"{(report.Evaluation.IsExact ? "" : "The model is approximated. ")}Fitting took {Wording.Fixed(report.FitSeconds, 2)} s and predicting {Wording.Fixed(report.PredictSeconds, 2)} s."
        );
    }

    private static void PrintMetrics(Terminal terminal, EvaluationReport report)
    {
        var rows = report.ShownMetrics.Select(metric =>
            new[] { metric.Title, metric.Format(metric.Mean), metric.Spread, metric.Format(metric.Baseline) }
        );
        terminal.Print(
            [
                ["", "model", "", "baseline"],
                .. rows,
            ],
            0,
            2
        );
        terminal.Print(report.BaselineMeaning);
    }

    private static void PrintClasses(Terminal terminal, ConfusionMatrix confusions, IReadOnlyDictionary<string, double>? coverage)
    {
        if (confusions.Classes.Count <= MostListedClasses)
        {
            var rows = confusions.Classes.Select(code =>
                new[]
                {
                    ShortName(confusions, code),
                    $"{confusions.RowsOf(code)}",
                    Wording.Fixed(confusions.Recall(code)),
                    Wording.Fixed(confusions.Precision(code)),
                }.Concat(coverage is null ? [] : [Wording.Fixed(coverage.GetValueOrDefault(confusions.NameOf(code), double.NaN))])
            );
            terminal.Print();
            terminal.Print(
                [
                    coverage is null
                        ? ["class", "rows", "recall", "precision"]
                        : ["class", "rows", "recall", "precision", "coverage"],
                    .. rows,
                ],
                0
            );
        }

        terminal.Print();
        if (confusions.Classes.Count <= MostClassesInMatrix)
        {
            PrintMatrix(terminal, confusions);
        }
        else
        {
            PrintMistakes(terminal, confusions);
        }
    }

    private static void PrintMatrix(Terminal terminal, ConfusionMatrix confusions)
    {
        // Long names would make the lines wrap, so letters stand for them. Numbers could be taken for classes.
        bool usesLetters = confusions.Classes.Sum(code => SafeText.Visible(confusions.NameOf(code)).Length) > WidestHeadings;
        var letters = confusions.Classes.Index().ToDictionary(each => each.Item, each => (char)('A' + each.Index));
        string Heading(int code) => usesLetters && code != ConfusionCounts.NoClass ? $"{letters[code]}" : confusions.NameOf(code);
        string Name(int code) => usesLetters ? $"{letters[code]} {ShortName(confusions, code)}" : confusions.NameOf(code);

        var rows = confusions.Classes.Select(actual =>
            confusions.Columns.Select(predicted => $"{confusions[actual, predicted]}").Prepend(Name(actual))
        );
        terminal.Print($"Confusion matrix{confusions.Summing}: the actual class down, the predicted class across");
        terminal.Print(
            [
                ["", .. confusions.Columns.Select(Heading)],
                .. rows,
            ],
            0
        );
    }

    private static void PrintMistakes(Terminal terminal, ConfusionMatrix confusions)
    {
        var rows = confusions
            .Mistakes.Take(MostMistakes)
            .Select(cell =>
                new[]
                {
                    ShortName(confusions, cell.Actual),
                    ShortName(confusions, cell.Predicted),
                    $"{confusions[cell.Actual, cell.Predicted]}",
                }
            )
            .ToList();
        if (rows.Count == 0)
        {
            terminal.Print("No class was confused with another.");
            return;
        }

        terminal.Print($"Commonest mistakes{confusions.Summing}; --format json has the whole confusion matrix");
        terminal.Print(
            [
                ["actual", "predicted", "rows"],
                .. rows,
            ],
            0,
            1
        );
    }

    private static string ShortName(ConfusionMatrix confusions, int code) =>
        Wording.Shorten(confusions.NameOf(code), LongestName);
}
