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

    /// <summary>What may bend the figures. It is known before any fitting.</summary>
    /// <param name="splits">The splits of one repeat.</param>
    public static IEnumerable<string> OfSplits(IEnumerable<Split> splits)
    {
        var first = splits.First();
        int repeated = Overlap.CountRepeatedRows(splits);
        int tested = first.Test.LabelledRows().Length;
        if (repeated >= Math.Max(Math.Min(LeastRepeatedRows, tested), LeastRepeatedShare * tested))
        {
            yield return RepeatedRows(first, repeated, tested);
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

    public static IEnumerable<string> OfResults(EvaluationReport report)
    {
        int unpredicted = report.Evaluation.Repeats[0].Unpredicted;
        if (unpredicted == 0)
        {
            return report.Evaluation.Warnings;
        }

        return report.Evaluation.Warnings.Append(
            $"{Wording.Count(unpredicted, "test row")} got no prediction, because every value is missing; "
                + (report.Training.IsRegression ? "the training mean stands in." : "each counts as an error.")
        );
    }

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
