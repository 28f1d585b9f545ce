using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Decides between classes and a number to predict, and builds the label column.</summary>
internal static class LabelBuilder
{
    private const int MostWholeClasses = 30;
    private const int MostFractionalClasses = 10;
    private const double ShareOfNumbers = 0.75;

    public static Column Build(CellColumn cells, TaskKind? task, FileHabits habits, Problems problems)
    {
        var classes = TextCells.Of(cells, ClassName, sofar => sofar.Categories.Count > FileLimits.Classes);
        var survey = task == TaskKind.Classification || (task is null && !cells.HasDigits) ? null : SurveyOf(cells);
        if (survey is not null && (task == TaskKind.Regression || AreManyNumbers(classes, survey.Best.Format)))
        {
            var reading = habits.Choose(cells, survey);
            if (ValueFaults.Report(cells, reading, problems))
            {
                problems.Offer("Pass --task classification if the values of the label are classes.");
            }

            return NumberColumn.Of(cells.Name, cells.Position, reading.Values, ValueFeatures.UnlessPlain(reading.Format));
        }

        if (classes.Categories.Count > FileLimits.Classes || cells.Texts.IsCutShort)
        {
            problems.Add(
                cells,
                classes.Categories[^1].FirstLine,
                $"the label passes the limit of {Wording.Count(FileLimits.Classes, "class", "classes")}, or of their length. Pass --label if another column is the label, or --task regression for a number."
            );
        }
        else
        {
            WarnOfOddClasses(cells, classes);
        }

        return classes.ToColumn(cells.Name, cells.Position);
    }

    /// <summary>The name of the class in a cell; 2.0 and 2 are one class.</summary>
    public static string ClassName(string cell) => CellText.WithoutZeroFraction(cell);

    // A duration can be predicted as seconds, but a float cannot hold a date.
    private static Survey SurveyOf(CellColumn cells) =>
        FormatSearch.Find(cells, numbersOnly: false) is { Best.Format.Kind: not ValueKind.Date } survey
            ? survey
            : FormatSearch.Find(cells, numbersOnly: true);

    private static bool AreManyNumbers(TextCells classes, ValueFormat format)
    {
        double[] numbers =
        [
            .. classes.Categories.Select(each => NumberIn(each.Text, format)).Where(number => !double.IsNaN(number)),
        ];
        int different = classes.Categories.Count;
        bool mostDiffer = different * 2 > classes.FilledRows;
        return numbers.Length >= ShareOfNumbers * different
            && (
                Array.TrueForAll(numbers, double.IsInteger)
                    ? different > MostWholeClasses || (mostDiffer && different > MostFractionalClasses)
                    : different > MostFractionalClasses || (mostDiffer && different > 2)
            );
    }

    private static double NumberIn(string cell, ValueFormat format) =>
        format.TryParse(cell, out double number)
        || (format with { DecimalMark = DecimalMarks.Other(format.DecimalMark) }).TryParse(cell, out number)
            ? number
            : double.NaN;

    private static void WarnOfOddClasses(CellColumn cells, TextCells classes)
    {
        classes.WarnOfLookalikes(cells, "classes");
        var notices = cells.Reader.Notices;
        string subject = $"{cells.Reader.Name}: the label {Wording.Quote(cells.Name)}";
        var single = classes.Categories.Where(category => category.Rows == 1).ToList();
        if (classes.Categories.Count == 1)
        {
            notices.Warn(
                $"{subject} has only one class, {Wording.Quote(classes.Categories[0].Text)}. Pass --label if another column is the label."
            );
        }
        else if (single.Count > MostFractionalClasses && single.Count * 2 > classes.Categories.Count)
        {
            notices.Warn($"{subject} has {single.Count} classes of one row each. Pass --label if another column is the label.");
        }
        else if (single.Count > 0 && classes.FilledRows > MostFractionalClasses)
        {
            notices.Warn(
                $"{subject} has {Wording.Count(single.Count, "class", "classes")} of only one row: {Wording.QuoteAll(single.Select(category => category.Text))} (line {single[0].FirstLine}). Check for a typing mistake."
            );
        }
    }
}
