using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Collects the label column, and decides between classes and a number to predict.</summary>
internal sealed class LabelBuilder(TableReader reader, int column, LearningTask? task)
{
    private const int MostWholeClasses = 30;
    private const int MostFractionalClasses = 10;
    private const string ClassesFix = ", or --task classification if the values are classes";

    private readonly TextCells texts = new(Limits.Classes);
    private readonly List<float> numbers = [];
    private BadDataException? firstNonNumber;

    public void Add(RawRow row)
    {
        string cell = row.Cells[column];
        if (task != LearningTask.Regression)
        {
            texts.Add(reader.Missing.Contains(cell) ? null : ClassName(cell), row.Line);
        }

        if (task != LearningTask.Classification && firstNonNumber is null)
        {
            AddNumber(row);
        }

        if (texts.Overflowed && (task == LearningTask.Classification || firstNonNumber is not null))
        {
            throw task is null && MostlyNumbers()
                ? firstNonNumber!
                : reader.CellError(
                    row.Line,
                    column,
                    $"the label passes the limit of {Wording.Count(Limits.Classes, "class", "classes")}. Pass --label if another column is the label, or --task regression for a number."
                );
        }
    }

    public Column Build()
    {
        bool isRegression = task is { } given ? given == LearningTask.Regression : MostlyNumbers() && HasManyValues();
        if (isRegression)
        {
            return firstNonNumber is null ? new NumberColumn(reader.Names[column], column, [.. numbers]) : throw firstNonNumber;
        }

        WarnOfOddClasses();
        return texts.ToColumn(reader.Names[column], column);
    }

    /// <summary>The name of the class in a cell; 2.0 and 2 are one class.</summary>
    public static string ClassName(string cell) => CellText.WithoutZeroFraction(cell);

    private void AddNumber(RawRow row)
    {
        try
        {
            numbers.Add(NumberCells.ReadFinite(reader, row, column, ClassesFix));
        }
        catch (BadDataException error) when (task is null)
        {
            firstNonNumber = error;
        }
    }

    private bool MostlyNumbers() =>
        texts.Categories.Count(category => Numbers.IsNumber(category.Text)) * 4 >= texts.CategoryCount * 3;

    private bool HasManyValues()
    {
        bool hasFractions = texts.Categories.Any(category =>
            Numbers.TryParse(category.Text, reader.DecimalMark, out float value) && !float.IsInteger(value)
        );
        bool mostDiffer = texts.CategoryCount * 2 > texts.FilledRows;
        return hasFractions
            ? texts.CategoryCount > MostFractionalClasses || (mostDiffer && texts.CategoryCount > 2)
            : texts.CategoryCount > MostWholeClasses || (mostDiffer && texts.CategoryCount > MostFractionalClasses);
    }

    private void WarnOfOddClasses()
    {
        texts.WarnOfLookalikes(reader, column, "classes");
        string subject = $"{reader.Name}: the label {Wording.Quote(reader.Names[column])}";
        var single = texts.Categories.Where(category => category.Rows == 1).ToList();
        if (texts.CategoryCount == 1)
        {
            reader.Notices.Warn(
                $"{subject} has only one class, {Wording.Quote(texts.Categories.First().Text)}. Pass --label if another column is the label."
            );
        }
        else if (single.Count > MostFractionalClasses && single.Count * 2 > texts.CategoryCount)
        {
            reader.Notices.Warn(
                $"{subject} has {single.Count} classes of one row each. Pass --label if another column is the label."
            );
        }
        else if (single.Count > 0 && texts.FilledRows > MostFractionalClasses)
        {
            reader.Notices.Warn(
                $"{subject} has {Wording.Count(single.Count, "class", "classes")} of only one row: {Wording.QuoteAll(single.Select(category => category.Text))} (line {single[0].FirstLine}). Check for a typing mistake."
            );
        }
    }
}
