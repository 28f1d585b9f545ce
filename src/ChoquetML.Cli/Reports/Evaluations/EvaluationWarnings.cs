using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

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

    /// <summary>What may bend the figures. It is known before any fitting.</summary>
    /// <param name="splits">The splits of one repeat.</param>
    public static IEnumerable<string> OfSplits(IEnumerable<Split> splits)
    {
        var first = splits.First();
        int repeated = Overlap.CountRepeatedRows(splits);
        int tested = splits.Sum(split => split.TestRows.Length);
        if (repeated >= Math.Max(Math.Min(LeastRepeatedRows, tested), LeastRepeatedShare * tested))
        {
            yield return RepeatedRows(first, repeated, tested);
        }

        if (
            first.Test.Times is { } times
            && first.Test.LabelledRows().Count(row => double.IsNaN(times.Values[row])) is > 0 and int untimed
        )
        {
            yield return $"{first.Test.Name}: {Wording.Count(untimed, "row")} without a time in {Wording.Quote(times.Name)} {(untimed == 1 ? "is" : "are")} neither trained nor tested on.";
        }

        if (!first.IsOfOneTable && Overlap.SharedGroups(first) is [_, ..] shared)
        {
            yield return $"{first.Test.Name}: {shared.Count:N0} of {Wording.Count(tested, "row")} are of groups that {first.Training.Name} has too: {Wording.QuoteAll(shared.Distinct())}. "
                + "The figures flatter the model if it is meant for new groups. Keep each group in one of the files.";
        }

        if (first.IsOfOneTable && ClassesOfOneGroup(first.Test) is [_, ..] lone)
        {
            yield return $"{first.Test.Name}: each of these classes lies within one group, so it is never trained on when it is tested, and its rows count as errors: {Wording.QuoteAll(lone)}.";
        }
    }

    public static IEnumerable<string> OfResults(EvaluationReport report) =>
        report.Evaluation.Warnings.Concat(
            new[] { Unpredicted(report), BelowBaseline(report), UncoveredClasses(report), WeightyDates(report) }.OfType<string>()
        );

    private static string? Unpredicted(EvaluationReport report) =>
        report.Evaluation.Repeats[0].Unpredicted is > 0 and int count
            ? $"{Wording.Count(count, "test row")} got no prediction, because every value is missing; "
                + (report.Training.IsRegression ? "the training mean stands in." : "each counts as an error.")
            : null;

    /// <summary>The log-loss of balanced scores does not count, since they are not meant as probabilities.</summary>
    private static string? BelowBaseline(EvaluationReport report)
    {
        string[] judged =
        [
            EvaluationMetric.RSquared,
            EvaluationMetric.BalancedAccuracy,
            EvaluationMetric.Accuracy,
            EvaluationMetric.ProbabilityLogLoss,
        ];
        EvaluationMetric[] worse = [.. report.Metrics.Where(metric => judged.Contains(metric.Member) && metric.IsBelowBaseline)];
        if (worse.Length == 0)
        {
            return null;
        }

        bool IsWorse(string member) => Array.Exists(worse, metric => metric.Member == member);
        var settings = report.Settings;
        string advice =
            !settings.IsAuto ? $"Try --auto{(IsWorse(EvaluationMetric.Accuracy) ? " --objective accuracy" : "")}."
            : IsWorse(EvaluationMetric.Accuracy)
            && !IsWorse(EvaluationMetric.BalancedAccuracy)
            && settings.Objective is null or TuningObjective.BalancedAccuracy
                ? "It favours rare classes; --objective accuracy does not."
            : "The features may say little about the label in the test rows.";
        var figures = worse.Select(metric =>
            $"{metric.Title} ({metric.Format(metric.Mean)} against {metric.Format(metric.Baseline)})"
        );
        return $"the model does worse than the baseline, which ignores the features, in {string.Join(" and ", figures)}. {advice}";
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
            : $"the sets cover {Wording.Percent(asked)} only on average: of the rows of {Wording.QuoteAll(names)}, as few as {Wording.Percent(coverage[names[0]])} have their class in their set. Pass --each-class to cover each.";
    }

    private static string? WeightyDates(EvaluationReport report) =>
        report.Evaluation.Runs[0].WeightyDates is [var first, ..] dates
            ? $"much of the model rests on the {(dates.Count == 1 ? "date" : "dates")} {Wording.QuoteAll(dates)}, and random folds let it see rows from just before and after each test row. "
                + $"If it is to predict later rows, these figures flatter it: pass --time {Wording.Quote(first)}."
            : null;

    private static List<string> ClassesOfOneGroup(Table table)
    {
        if (table is not { Groups: { } groups, Label: TextColumn classes })
        {
            return [];
        }

        return
        [
            .. table
                .LabelledRows()
                .GroupBy(row => classes[row], row => groups.Codes[row])
                .Where(codes => codes.First() >= 0 && codes.Distinct().Count() == 1)
                .Select(codes => codes.Key),
        ];
    }

    private static string RepeatedRows(Split split, int repeated, int tested)
    {
        string where = split.IsOfOneTable ? "another fold" : split.Training.Name;
        string fix =
            !split.IsOfOneTable ? "Remove them from one of the files."
            : split.Test.Groups is null ? "Remove the copies, or pass --group with a column that says which rows belong together."
            : "Remove the copies, or put them in one group.";
        return $"{split.Test.Name}: {repeated:N0} of {Wording.Count(tested, "row")} ({Wording.Percent(repeated / (double)tested)}) repeat a row of {where} in every feature and the label. "
            + $"The model has seen their answers, so the figures flatter it, unless new data will repeat as often. {fix}";
    }
}
