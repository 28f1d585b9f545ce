using ChoquetML.Cli.Experiments;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>What a reader must know before trusting an evaluation's figures.</summary>
internal static class EvaluationWarnings
{
    // Most tables have a few equal rows by chance, too few to move a figure.
    private const int LeastRepeatedRows = 5;
    private const double LeastRepeatedShare = 0.05;

    /// <summary>What may make the figures too good. It is known before any fitting.</summary>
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

    private static string RepeatedRows(Split split, int repeated, int tested)
    {
        string where = split.IsOfOneTable ? "another fold" : split.Training.Name;
        string fix = split.IsOfOneTable
            ? "Remove the copies, or pass --group with a column that says which rows belong together."
            : "Remove them from one of the files.";
        return $"{split.Test.Name}: {repeated:N0} of {Wording.Count(tested, "row")} ({Wording.Percent(repeated / (double)tested)}) repeat a row of {where} in every feature and the label. "
            + $"The model has seen their answers, so the figures flatter it, unless new data will repeat as often. {fix}";
    }
}
