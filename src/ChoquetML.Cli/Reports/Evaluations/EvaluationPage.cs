using ChoquetML.Cli.Experiments.Scores;
using ChoquetML.Cli.Reports.Html;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>An evaluation as a page.</summary>
internal static class EvaluationPage
{
    private const int MostPoints = 20_000;
    private const int MostErrors = 10;
    private const int MostCoveredClasses = 30;

    /// <param name="report">The evaluation, whose first scorecard is charted.</param>
    /// <param name="model">The model, in a few words.</param>
    /// <param name="warnings">What the run warned of. The page may be passed on without the terminal's text.</param>
    public static Markup Of(EvaluationReport report, string model, IReadOnlyList<string> warnings) =>
        Page.Document(
            $"How well {Wording.Quote(report.Training.Label!.Name)} is predicted",
            $"{TableFacts.Describe(report.Training)}. {report.Method}. Model: {model}.",
            [
                Metrics(report, warnings),
                .. report.Evaluation.Repeats[0] is ClassScorecard classes
                    ?
                    [
                        .. ConfusionSections.Of(report.Confusions!),
                        Thresholds(report),
                        ClassCoverage(report),
                        Curves(report, classes),
                    ]
                    : Values(report, (ValueScorecard)report.Evaluation.Repeats[0]),
                Choices(report),
            ]
        );

    private static Markup Metrics(EvaluationReport report, IReadOnlyList<string> warnings)
    {
        var cards = report.ShownMetrics.Select(metric =>
            Markup.Of(
                $"""
                <div><dt>{char.ToUpperInvariant(metric.Title[0])}{metric.Title[1..]}{(metric.IsLowerBetter ? " ↓" : "")}</dt>
                <dd>{metric.Format(metric.Mean)} <small>{metric.Spread}</small></dd>
                <dd class="baseline">baseline {metric.Format(metric.Baseline)}</dd></div>
                """
            )
        );
        string spread = report.Evaluation.Repeats.Count > 1 ? " ± is the standard deviation over the repeats." : "";
        return Page.Section(
            "Figures",
            $"{report.BaselineMeaning} ↓ marks a figure of which less is better.{spread}",
            [
                Markup.Of($"""<dl class="facts">{cards}</dl>"""),
                .. warnings.Select(warning => Markup.Of($"""<p class="warning"><b>Warning:</b> {warning}</p>""")),
            ]
        );
    }

    private static Markup Thresholds(EvaluationReport report) =>
        report.Positive is null
            ? Markup.Empty
            : Page.Section(
                report.ThresholdsTitle,
                "",
                Page.Table(
                    ["Threshold", "Flagged", "Found", "Precision", "Recall"],
                    report.ThresholdRows.Select(row => Page.Row(row[0], row[1..].Select(cell => Page.Cell(cell))))
                )
            );

    private static Markup ClassCoverage(EvaluationReport report)
    {
        if (report is not { CoverageOfClass: { } coverage, Confusions: { } confusions })
        {
            return Markup.Empty;
        }

        var rows = confusions
            .Tested.Select(code => (Name: confusions.NameOf(code), Rows: confusions.RowsOf(code)))
            .OrderBy(each => coverage[each.Name])
            .Take(MostCoveredClasses)
            .Select(each => Page.Row(each.Name, [Page.Cell($"{each.Rows}"), Page.Cell(Wording.Percent(coverage[each.Name]))]));
        string promise = report.Settings.CoversEachClass ? "for each class" : "on average over all rows";
        return Page.Section(
            "Coverage of each class",
            $"The share of a class's rows whose set holds it, lowest first. {Wording.Percent(report.Settings.Coverage!.Value)} was asked {promise}.",
            Page.Table(["Class", "Rows", "Coverage"], rows)
        );
    }

    private static Markup Curves(EvaluationReport report, ClassScorecard card)
    {
        string positive = Wording.Quote(report.Positive ?? "");
        string subject = card.IsBinary ? $"The probability of {positive}" : "The probabilities";
        return Page.Section(
            "Probabilities",
            $"{subject} in the test rows{FirstRepeat(report)}: how well the rows are ranked, and how true the numbers are.",
            Markup.Of($"""<div class="columns charts"><div>{Roc(card)}</div><div>{Calibration(card, positive)}</div></div>""")
        );
    }

    private static Markup Roc(ClassScorecard card)
    {
        var curves = card
            .Charted.Select(code =>
                (Name: card.Classes[code], Points: card.Rankings[code].Curve(), Area: card.Rankings[code].Area())
            )
            .Where(curve => curve.Points.Count > 0)
            .ToList();
        if (curves.Count == 0)
        {
            return Markup.Of($"""<h3>ROC curve</h3><p class="none">It needs test rows of two of the training classes.</p>""");
        }

        var key = curves.Select(
            (curve, place) =>
                Markup.Of(
                    $"""<li><i style="background:{EvaluationCharts.ColorOfCurve(place).ToHex()}"></i><span title="{curve.Name}">{curve.Name}</span><b>AUC {Wording.Fixed(curve.Area)}</b></li>"""
                )
        );
        string which =
            card.IsBinary ? ""
            : curves.Count < card.Model.TestedClasses.Count() ? $"Each of the {curves.Count} commonest classes against the rest. "
            : "Each class against the rest. ";
        return Markup.Of(
            $"""
            <h3>ROC {(card.IsBinary ? "curve" : "curves")}</h3>
            {Page.Figure(
                EvaluationCharts.Roc(curves.Select(curve => curve.Points)),
                "True against false positive rate at every threshold"
            )}
            <p class="caption">{which}The nearer the top left corner, the better; the dashed line is chance.</p>
            <ul class="lines">{key}</ul>
            """
        );
    }

    private static Markup Calibration(ClassScorecard card, string positive)
    {
        var bins = card.Calibration.Bins();
        if (bins.Count == 0)
        {
            return Markup.Of($"""<h3>Calibration</h3><p class="none">It needs test rows of the training classes.</p>""");
        }

        string meaning = card.IsBinary
            ? $"Rows are binned by their probability of {positive}, and each dot shows how many were of that class."
            : "Rows are binned by the probability of their predicted class, and each dot shows how many were right.";
        return Markup.Of(
            $"""
            <h3>Calibration</h3>
            {Page.Figure(EvaluationCharts.Calibration(bins), "Share that came true against predicted probability")}
            <p class="caption">{meaning} On the dashed line the probabilities are true. Bars are 95% intervals: long ones mean few rows.</p>
            """
        );
    }

    private static Markup[] Values(EvaluationReport report, ValueScorecard card)
    {
        var worst = card
            .Points.OrderByDescending(point => Math.Abs(point.Error))
            .ThenBy(point => point.Row)
            .Take(MostErrors)
            .ToList();
        int stride = ((card.Points.Count - 1) / MostPoints) + 1;
        var drawn = card.Points.Where((_, place) => place % stride == 0).Union(worst).ToList();
        string sampling = stride > 1 ? $" One row in {stride} is drawn, and those with the largest errors." : "";
        var rows = worst.Select(point =>
            Page.Row(
                $"{point.Row + 1}",
                new[] { point.Actual, point.Predicted, point.Error }.Select(value => Page.Cell(Wording.Significant(value)))
            )
        );
        return
        [
            Page.Section(
                "Predicted against actual",
                $"Each dot is a test row{FirstRepeat(report)}. On the dashed line the prediction is exact; above it, too high.{sampling}",
                Page.Figure(EvaluationCharts.PredictedAgainstActual(drawn), "Predicted against actual values")
            ),
            Page.Section(
                "Largest errors",
                $"Data rows of {report.Test.Name}, counted from 1. A mistyped label often shows here.",
                Page.Table(["Row", "Actual", "Predicted", "Error"], rows)
            ),
        ];
    }

    private static Markup Choices(EvaluationReport report) =>
        report.Evaluation.Runs[0].Choices is [_, ..] choices
            ? Page.Section(
                report.ChoicesTitle,
                "",
                Markup.Of($"<ul>{choices.Select(choice => Markup.Of($"<li>{choice}</li>"))}</ul>")
            )
            : Markup.Empty;

    private static string FirstRepeat(EvaluationReport report) =>
        report.Evaluation.Repeats.Count > 1 ? " of the first repeat" : "";
}
