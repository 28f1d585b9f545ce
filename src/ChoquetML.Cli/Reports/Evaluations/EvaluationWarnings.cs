namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>What a reader must know before trusting an evaluation's figures.</summary>
internal static class EvaluationWarnings
{
    // Most tables have a few equal rows by chance, too few to move a figure.
    private const int LeastRepeatedRows = 5;
    private const double LeastRepeatedShare = 0.05;

    // A class's coverage is short if it misses what was asked by more than this, and by more than chance would.
    private const double ToleratedShortfall = 0.1;
    private const double ChanceStandardErrors = 2;

    // A class is missed if few of its rows are found, though its AUC is useful and far above what shuffled labels reach.
    private const double LowRecall = 0.2;
    private const double GoodArea = 0.65;
    private const double ClearDeviations = 4;

    /// <summary>What may bend the figures. The splits of one repeat show it, before any fitting.</summary>
    public static IEnumerable<string> OfSplits(Split[] splits)
    {
        var first = splits[0];
        int repeated = Overlap.CountRepeatedRows(splits);
        int tested = splits.Sum(split => split.TestRows.Length);
        if (repeated >= Math.Max(Math.Min(LeastRepeatedRows, tested), LeastRepeatedShare * tested))
        {
            yield return RepeatedRows(first, repeated, tested);
        }

        var times = first.Test.Times;
        if (times is not null && first.Test.LabelledRows().Count(row => double.IsNaN(times.Values[row])) is > 0 and int untimed)
        {
            yield return $"{first.Test.Name}: {Phrase.Count(untimed, "row")} without a time in {Phrase.Quote(times.Name)} {(untimed == 1 ? "is" : "are")} neither trained nor tested on.";
        }

        if (!first.IsOfOneTable && Overlap.SharedGroups(first) is [_, ..] shared)
        {
            yield return $"{first.Test.Name}: {shared.Count:N0} of {Phrase.Count(tested, "row")} are of groups that {first.Training.Name} has too: {Phrase.QuoteAll(shared.Distinct())}. "
                + "The figures flatter the model if it is meant for new groups. Keep each group in one of the files.";
        }

        if (first.IsOfOneTable && ClassesOfOneGroup(first.Test) is [_, ..] lone)
        {
            yield return $"{first.Test.Name}: each of these classes lies within one group, so it is never trained on when it is tested, and its rows count as errors: {Phrase.QuoteAll(lone)}.";
        }
    }

    public static IEnumerable<string> OfResults(EvaluationReport report)
    {
        Func<EvaluationReport, string?>[] checks = [Unpredicted, BelowBaseline, BelowExpected, MissedClasses, UncoveredClasses];
        return report.Evaluation.Warnings.Concat(checks.Select(check => check(report)).OfType<string>());
    }

    private static string? Unpredicted(EvaluationReport report) =>
        report.Evaluation.Repeats[0].Unpredicted is > 0 and int count
            ? $"{Phrase.Count(count, "test row")} got no prediction, because every value is missing; "
                + (report.Training.IsRegression ? "the training mean stands in." : "each counts as an error.")
            : null;

    /// <summary>Only the model's aim counts: good probabilities of a rare class need not raise the accuracy at all.</summary>
    private static string? BelowBaseline(EvaluationReport report)
    {
        var aim = report.Metrics.First(metric => metric.Member == AimOf(report));
        string advice = report.Settings.IsAuto
            ? "The features may say little about the label in the test rows."
            : "Try Auto: leave out the options of the paper's trainer.";
        string figures = $"{aim.Title} ({aim.Format(aim.Mean)} against {aim.Format(aim.Baseline)})";
        return aim.IsBelowBaseline
            ? $"the model does worse than the baseline, which ignores the features, in {figures}. {advice}"
            : null;
    }

    // The paper's trainer is judged as the paper judges it, unless its votes are tuned for something else.
    private static string AimOf(EvaluationReport report) =>
        (report.Evaluation.Repeats[0], report.Settings) switch
        {
            (ValueScorecard, _) => EvaluationMetric.RSquared,
            (ClassScorecard { Threshold: not null }, _) => EvaluationMetric.ProbabilityLogLoss,
            (_, { Objective: TuningObjective.Accuracy }) => EvaluationMetric.Accuracy,
            (ClassScorecard { IsBalanced: true }, _)
            or (_, { Objective: TuningObjective.BalancedAccuracy } or { IsAuto: false, Votes: not VoteWeighting.Tuned }) =>
                EvaluationMetric.BalancedAccuracy,
            _ => EvaluationMetric.ProbabilityLogLoss,
        };

    private static string? MissedClasses(EvaluationReport report)
    {
        if (report is not { Evaluation.Repeats: [ClassScorecard card, ..], Confusions: { } confusions })
        {
            return null;
        }

        static bool RanksWell(Ranking ranking) =>
            ranking.Area() >= Math.Max(GoodArea, Ranking.AreaOfChance + (ClearDeviations * ranking.AreaDeviationOfChance));
        bool IsMissed(int code) => confusions.Recall(code) < LowRecall && RanksWell(card.Rankings[code]);
        int[] missed = [.. card.Rankings.Keys.Where(IsMissed)];
        if (missed.Length == 0)
        {
            return null;
        }

        double most = missed.Max(confusions.Recall);
        string found = most == 0 ? "none" : $"{(missed.Length == 1 ? "only" : "at most")} {Wording.Percent(most)}";
        string finding =
            $"the model ranks the rows of {Phrase.QuoteAll(missed.Select(confusions.NameOf))} well, but finds {found} of them.";
        if (report.Thresholds.Where(point => point.Recall >= LowRecall).MaxBy(point => point.F1) is { } best)
        {
            return $"{finding} Try --threshold {best.Threshold:0.##########}: it would flag {Phrase.Count((long)Math.Round(best.Flagged), "row")}, and find {best.Found:N0} of the {best.Positives:N0} ({Wording.Percent(best.Recall)}).";
        }

        return card.IsBinary || card.IsBalanced
            ? null
            : $"{finding} Try --objective balanced-accuracy{(report.Settings.IsAuto ? "" : " in place of the options of the paper's trainer")}, which finds more of rare classes at some cost in accuracy.";
    }

    private static string? UncoveredClasses(EvaluationReport report)
    {
        if (
            report.Settings is not { CoversEachClass: false, Coverage: { } asked }
            || report is not { CoverageOfClass: { } coverage, Confusions: { } confusions }
        )
        {
            return null;
        }

        bool FallsShort(int code)
        {
            double chance = ChanceStandardErrors * Math.Sqrt(asked * (1 - asked) / confusions.RowsOf(code));
            return asked - coverage[confusions.NameOf(code)] > Math.Max(ToleratedShortfall, chance);
        }

        string[] names = [.. confusions.Tested.Where(FallsShort).Select(confusions.NameOf).OrderBy(name => coverage[name])];
        return names.Length == 0
            ? null
            : $"the sets cover {Wording.Percent(asked)} only on average: of the rows of {Phrase.QuoteAll(names)}, as few as {Wording.Percent(coverage[names[0]])} have their class in their set. Leave out --smaller-sets to cover each.";
    }

    /// <summary>The mean error of a saved model, held against its own estimate by the standard error of their difference.</summary>
    private static string? BelowExpected(EvaluationReport report)
    {
        const double LeastStandardErrors = 3;
        static (double Mean, double Square) ErrorOf(Scorecard card) =>
            card is ValueScorecard { Model: var errors }
                ? (errors.MeanAbsoluteError, Math.Pow(errors.RootMeanSquaredError, 2))
                : (1 - ((ClassScorecard)card).Model.Accuracy, 1 - ((ClassScorecard)card).Model.Accuracy);
        static double VarianceOf(Scorecard card) => (ErrorOf(card).Square - Math.Pow(ErrorOf(card).Mean, 2)) / card.Rows;
        if (report is not { Expected: { } expected, Evaluation.Repeats: [var actual] })
        {
            return null;
        }

        var (now, before) = (ErrorOf(actual).Mean, ErrorOf(expected).Mean);
        string fall =
            actual is ValueScorecard
                ? $"its mean absolute error has risen from {Wording.Significant(before)} to {Wording.Significant(now)}"
                : $"its accuracy has fallen from {Wording.Fixed(1 - before)} to {Wording.Fixed(1 - now)}";
        return now - before > LeastStandardErrors * Math.Sqrt(VarianceOf(actual) + VarianceOf(expected))
            ? $"the model does worse than it expected: {fall}. Check the labels, and add these rows with 'choquet update'."
            : null;
    }

    private static List<string> ClassesOfOneGroup(Dataset table)
    {
        if (table is not { Groups: { } groups, Label: CategoryLabels classes })
        {
            return [];
        }

        var groupsOfClass = table.LabelledRows().GroupBy(row => classes[row], row => groups.Codes[row]);
        return [.. groupsOfClass.Where(codes => codes.Distinct().ToList() is [>= 0]).Select(codes => codes.Key)];
    }

    private static string RepeatedRows(Split split, int repeated, int tested)
    {
        string where = split.IsOfOneTable ? "another fold" : split.Training.Name;
        string fix =
            !split.IsOfOneTable ? "Remove them from one of the files."
            : split.Test.Groups is null ? "Remove the copies, or pass --group with a column that says which rows belong together."
            : "Remove the copies, or put them in one group.";
        return $"{split.Test.Name}: {repeated:N0} of {Phrase.Count(tested, "row")} ({Wording.Percent(repeated / (double)tested)}) repeat a row of {where} in every feature and the label. "
            + $"The model has seen their answers, so the figures flatter it, unless new data will repeat as often. {fix}";
    }
}
