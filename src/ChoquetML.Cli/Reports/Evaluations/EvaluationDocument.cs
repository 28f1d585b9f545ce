namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>An evaluation for people. The charts are of its first repeat.</summary>
internal sealed class EvaluationDocument(EvaluationReport report)
{
    private const int MostClasses = 30;
    private const int MostErrors = 10;
    private const int MostDots = 20_000;
    private const int Side = 440;
    private const double WhiskerRadius = 0.004;

    private string FirstRepeat => report.Evaluation.Repeats.Count > 1 ? " of the first repeat" : "";

    /// <summary>A page has the warnings too, since it may be passed on without the terminal's text.</summary>
    public Document Build(string model, IEnumerable<string> warnings, Section? drift = null) =>
        new(
            $"How well {Phrase.Quote(report.Training.Label!.Name)} is predicted",
            [TableFacts.Describe(report.Data), report.Method],
            [
                Metrics(model, warnings),
                report.Expected is null ? null : Expected(),
                drift,
                report.Later is null ? null : Later(report.Later),
                report.NewGroups is null ? null : NewGroups(report.NewGroups),
                report.Confusions is null ? null : Classes(report.Confusions),
                .. report.Confusions?.ToSections() ?? [],
                report.Positive is null ? null : Thresholds(),
                new PageOnly(Charts()),
                ModelFacts.Choices(report.Evaluation.Runs[0].Choices, report.Validation is null ? "training" : "the first fold"),
                report.Expected is not null
                    ? null
                    : new Section("", $"Fitting took {report.FitSeconds:0.00} s and predicting {report.PredictSeconds:0.00} s."),
            ]
        );

    private static Chart Square(ChartAxis across, ChartAxis up, params IEnumerable<Series> series) =>
        new(Side, Side, across, up, [new(Mark.Reference, [(up.Low, up.Low), (up.High, up.High)]), .. series]);

    private static Cards CardsOf(IEnumerable<EvaluationMetric> metrics) =>
        new(
            Grid.Of(["", "model", "", "baseline"], metrics.Where(metric => metric.IsShown), metric =>
                [metric.Title, metric.Format(metric.Mean), Cell.Name(metric.Spread), metric.Format(metric.Baseline)]
            )
        );

    private Section Expected() =>
        new(
            "What the model expected of itself",
            CardsOf(report.ExpectedMetrics),
            "These are from training rows that it predicted without them. For later rows and new groups, it left those out together."
        );

    private Section Later(ShiftTest test) =>
        new(
            $"Later rows, by {Phrase.Quote(test.Column)}",
            [.. FiguresOf(test, "later than all that the model was trained on"), new PageOnly(TimeChart.Of(report, test))]
        );

    private Section NewGroups(ShiftTest test) =>
        new($"New groups, by {Phrase.Quote(test.Column)}", FiguresOf(test, "of groups that the model was not trained on"));

    private Block?[] FiguresOf(ShiftTest test, string which) =>
        ReferenceEquals(test.Evaluation, report.Evaluation)
            ? [$"The figures above are for these: all tested rows are {which}."]
            : [$"Tested on {Phrase.Count(test.Evaluation.Repeats[0].Rows, "row")} {which}.", CardsOf(report.MetricsOf(test))];

    private Section Metrics(string model, IEnumerable<string> warnings)
    {
        bool isRegression = report.Training.IsRegression;
        return new(
            "",
            CardsOf(report.Metrics),
            $"The baseline ignores the features, and always answers the {(isRegression ? "mean" : "class shares")} of the training rows.",
            isRegression && report.Settings.Coverage is not null
                ? "The noisiest rows are those with the widest intervals."
                : null,
            report.Evaluation.Repeats.Count > 1 ? "± is the standard deviation over the repeats." : null,
            new Caption("Of losses, errors, widths and set sizes, less is better."),
            report.Evaluation.IsExact ? null : "The model is approximated.",
            new PageOnly([$"Model: {model}.", .. warnings.Select(text => new Warning($"Warning: {text}"))])
        );
    }

    private Section Classes(ConfusionMatrix confusions)
    {
        var coverage = report.CoverageOfClass;
        double Covered(int code) => coverage?.GetValueOrDefault(confusions.NameOf(code), double.NaN) ?? double.NaN;
        Cell[] Row(int code) =>
            [
                confusions.NameOf(code),
                $"{confusions.RowsOf(code)}",
                Wording.Fixed(confusions.Recall(code)),
                Wording.Fixed(confusions.Precision(code)),
                .. coverage is null ? [] : new[] { Wording.Fixed(Covered(code)) },
            ];

        bool areMany = confusions.Classes.Count > MostClasses;
        string promise = report.Settings.CoversEachClass ? "for each class" : "on average over all rows";
        IEnumerable<int> codes = areMany ? confusions.Tested.OrderBy(Covered).ThenBy(confusions.Recall) : confusions.Classes;
        return new(
            areMany ? "Classes, the weakest first" : "Classes",
            Grid.Of(["class", "rows", "recall", "precision", "coverage"], codes, Row, MostClasses),
            new Caption(
                "Recall is the share of a class that was found, and precision the share of its predictions that were right."
            ),
            coverage is null ? null : $"Coverage is the share of a class's rows whose set holds it. It was asked {promise}."
        );
    }

    private Section Thresholds()
    {
        static Cell[] Row(OperatingPoint point) =>
            [
                $"{point.Threshold:0.##########}",
                $"{point.Flagged:0}",
                $"{point.Found:0} of {point.Positives}",
                Wording.Fixed(point.Precision),
                Wording.Fixed(point.Recall),
            ];

        return new(
            $"Flagging the rows whose probability of {Phrase.Quote(report.Positive!)} is above a threshold",
            Grid.Of(["threshold", "flagged", "found", "precision", "recall"], report.Thresholds, Row)
        );
    }

    // An iterator, since a scorecard keeps what charts need only if a page was asked for.
    private IEnumerable<Block> Charts()
    {
        if (report.Evaluation.Repeats[0] is ValueScorecard values)
        {
            var worst = values.Points.OrderBy(point => (-Math.Abs(point.Error), point.Row)).Take(MostErrors).ToList();
            yield return PredictedAgainstActual(values.Points, worst);
            yield return LargestErrors(worst);
        }
        else if (report.Evaluation.Repeats[0] is ClassScorecard classes)
        {
            string subject = report.Positive is { } name ? $"The probability of {Phrase.Quote(name)}" : "The probabilities";
            yield return new Section(
                "Probabilities",
                $"{subject} in the test rows{FirstRepeat}: how well the rows are ranked, and how true the numbers are.",
                new SideBySide(Roc(classes), Calibration(classes))
            );
        }
    }

    private static Section Roc(ClassScorecard card)
    {
        int[] codes = [.. card.Charted.Where(code => card.Rankings[code].Curve().Count > 0)];
        Series Curve(int code, int place)
        {
            var ranking = card.Rankings[code];
            var points = ranking.Curve().ConvertAll(point => (point.FalsePositiveRate, point.TruePositiveRate));
            string name = $"{card.Classes[code]}: AUC {Wording.Fixed(ranking.Area())}";
            return new(Mark.Line, points, Series.ColorOf(place, codes.Length), name);
        }

        var (across, up) = (ChartAxis.Around("False positive rate", 0, 1), ChartAxis.Around("True positive rate (recall)", 0, 1));
        string which = codes.Length < card.Model.TestedClasses.Count() ? $"of the {codes.Length} commonest classes" : "class";
        return codes.Length == 0
            ? new("ROC curve", "It needs test rows of two of the training classes.")
            : new(
                "ROC curve",
                Square(across, up, codes.Select(Curve)),
                card.IsBinary ? null : $"Each {which} against the rest.",
                "The nearer the top left corner, the better; the dashed line is chance."
            );
    }

    private static Section Calibration(ClassScorecard card)
    {
        static (double, double)[] Whisker(CalibrationBin bin) =>
            [(bin.Probability - WhiskerRadius, bin.Interval().Low), (bin.Probability + WhiskerRadius, bin.Interval().High)];

        var bins = card.Calibration.Bins();
        var whiskers = new Series(Mark.Boxes, [.. bins.SelectMany(Whisker)]);
        var shares = new Series(Mark.LineWithDots, bins.ConvertAll(bin => (bin.Probability, bin.Share)));
        var (across, up) = (ChartAxis.Around("Predicted probability", 0, 1), ChartAxis.Around("Share that came true", 0, 1));
        return bins.Count == 0
            ? new("Calibration", "It needs test rows of the training classes.")
            : new(
                "Calibration",
                Square(across, up, whiskers, shares),
                card.IsBinary
                    ? "Rows are binned by that probability, and each dot shows how many were of that class."
                    : "Rows are binned by the probability of their predicted class, and each dot shows how many were right.",
                "On the dashed line the probabilities are true. Bars are 95% intervals: long ones mean few rows."
            );
    }

    private Section PredictedAgainstActual(IReadOnlyList<PredictedValue> points, IEnumerable<PredictedValue> worst)
    {
        int stride = ((points.Count - 1) / MostDots) + 1;
        var drawn = points.Where((_, place) => place % stride == 0).Union(worst).ToList();
        var dots = new Series(Mark.Dots, drawn.ConvertAll(point => (point.Actual, point.Predicted)));
        var axis = ChartAxis.Around("Actual", [.. drawn.SelectMany(point => new[] { point.Actual, point.Predicted })]);
        return new(
            "Predicted against actual",
            $"Each dot is a test row{FirstRepeat}. On the dashed line the prediction is exact; above it, too high.",
            stride > 1 ? $"One row in {stride} is drawn, and those with the largest errors." : null,
            Square(axis, axis with { Title = "Predicted" }, dots)
        );
    }

    private Section LargestErrors(IEnumerable<PredictedValue> worst)
    {
        static string Format(double value) => Wording.Significant(value);
        var errors = Grid.Of(["row", "actual", "predicted", "error"], worst, point =>
            [$"{point.Row + 1}", Format(point.Actual), Format(point.Predicted), Format(point.Error)]
        );
        return new("Largest errors", $"Rows of {report.Test.Name}, counted from 1. A mistyped label often shows here.", errors);
    }
}
