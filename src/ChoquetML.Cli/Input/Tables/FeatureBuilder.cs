using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Collects one feature column, and decides whether it holds numbers, categories or nothing to learn from.</summary>
internal sealed class FeatureBuilder
{
    private const int FewCategories = 20;
    private const int RowsToJudgeIds = 10_000;

    private readonly TableReader reader;
    private readonly int column;
    private readonly bool isStatedCategorical;
    private readonly string categoricalFix;
    private List<float>? numbers;
    private TextCells? texts;
    private int leadingMissing;

    public FeatureBuilder(TableReader reader, int column, bool isCategorical)
    {
        (this.reader, this.column) = (reader, column);
        categoricalFix = $", or --categorical {column + 1} if the values are categories";

        // Published ARFF files often list numbers as nominal values; only a list with a word in it is taken at its word.
        isStatedCategorical =
            isCategorical
            || reader
                .Source.Declared?.NominalValues[column]
                ?.Any(value => !reader.Missing.Contains(value) && !Numbers.IsNumber(value)) == true;
    }

    private string Subject => $"{reader.Name}: column {Wording.Quote(reader.Names[column])}";

    public void Add(RawRow row)
    {
        if (numbers is not null)
        {
            numbers.Add(NumberCells.ReadFinite(reader, row, column, categoricalFix));
            return;
        }

        string? cell = reader.Missing.Contains(row.Cells[column]) ? null : row.Cells[column];
        if (texts is not null)
        {
            texts.Add(cell, row.Line);
            if (texts.Overflowed && isStatedCategorical)
            {
                throw reader.CellError(
                    row.Line,
                    column,
                    $"the column passes the limit of {Wording.Count(Limits.Categories, "category", "categories")}. Group its values, or pass --ignore {column + 1}."
                );
            }
        }
        else if (cell is null)
        {
            leadingMissing++;
        }
        else
        {
            Start(cell);
            Add(row);
        }
    }

    /// <summary>The finished column, or null if it is left out.</summary>
    public Column? Build()
    {
        if (numbers is not null)
        {
            float[] values = [.. numbers];
            numbers = null;
            WarnIfId(values);
            return new NumberColumn(reader.Names[column], column, values);
        }

        if (texts is null)
        {
            if (reader.Header?[column] is { Length: > 0 })
            {
                reader.Notices.Note($"{Subject} has no values and is left out.");
            }

            return null;
        }

        if (!isStatedCategorical)
        {
            RefuseSpoiltNumbers(texts);
            if (ReasonToLeaveOut(texts) is { } reason)
            {
                reader.Notices.Note($"{Subject} is left out: {reason}.");
                return null;
            }
        }

        texts.WarnOfLookalikes(reader, column, "categories");
        return texts.ToColumn(reader.Names[column], column);
    }

    private void Start(string firstValue)
    {
        var first = reader
            .Sample.Select(row => row[column])
            .Where(cell => !reader.Missing.Contains(cell))
            .DefaultIfEmpty(firstValue)
            .ToList();
        if (!isStatedCategorical && first.Count(Numbers.IsNumber) * 2 >= first.Count)
        {
            numbers = [.. Enumerable.Repeat(float.NaN, leadingMissing)];
            return;
        }

        texts = new TextCells(Limits.Categories);
        for (int row = 0; row < leadingMissing; row++)
        {
            texts.Add(null, 0);
        }
    }

    // A column of measurements can be mostly words too, when a word stands for "none" or each number carries its unit.
    private void RefuseSpoiltNumbers(TextCells cells)
    {
        var numeric = cells.Categories.Where(category => Numbers.IsNumber(category.Text)).ToList();
        if (
            numeric.Sum(category => category.Rows) * 2 >= cells.FilledRows
            || (numeric.Count >= 5 && numeric.Count * 4 >= cells.CategoryCount * 3)
        )
        {
            var word = cells.Categories.FirstOrDefault(category => !Numbers.IsNumber(category.Text), numeric[0]);
            throw NumberCells.NotANumber(reader, word.FirstLine, column, word.Text, categoricalFix);
        }

        var withUnit = cells.Categories.Where(category => Numbers.HasUnit(category.Text)).ToList();
        int units = withUnit
            .DistinctBy(category =>
                string.Concat(category.Text.Where(c => !char.IsAsciiDigit(c) && c is not ('.' or ',' or '-' or ' ')))
            )
            .Count();
        if (withUnit.Count >= 5 && units <= 2 && withUnit.Count * 2 > cells.CategoryCount)
        {
            throw reader.CellError(
                withUnit[0].FirstLine,
                column,
                $"{Wording.Quote(withUnit[0].Text)} is a number with a unit. Remove the units, or pass --ignore {column + 1}{categoricalFix}."
            );
        }

        if (numeric.Count > 0 && ReasonToLeaveOut(cells) is null)
        {
            reader.Notices.Warn(
                $"{Subject} mixes words with numbers, such as {Wording.Quote(numeric[0].Text)} on line {numeric[0].FirstLine}; all are read as categories. Pass --missing with the words that mean no value, or --categorical {column + 1} to confirm."
            );
        }
    }

    private string? ReasonToLeaveOut(TextCells cells)
    {
        int different = cells.CategoryCount,
            filled = cells.FilledRows;
        bool allDiffer = different == filled && (filled >= 5 || ColumnNames.IsIdName(reader.Names[column]));
        return cells.Overflowed
                ? $"it has more than {Wording.Count(Limits.Categories, "different text")}, as an id, a date or free text would"
            : allDiffer || (different > FewCategories && different * 2 > filled)
                ? $"it has {Wording.Count(different, "different text")} in {Wording.Count(filled, "row")}, as an id, a date or free text would. Pass --categorical {column + 1} to keep it"
            : different == 1 && filled == cells.RowCount && filled > 1 ? "it has the same text in every row"
            : null;
    }

    private void WarnIfId(float[] values)
    {
        float[] first = [.. values.Take(RowsToJudgeIds)];
        if (first.Length < 5 || !Array.TrueForAll(first, float.IsInteger))
        {
            return;
        }

        double differentShare = first.Distinct().Count() / (double)first.Length;
        bool counts = first.Length >= FewCategories && first.Zip(first.Skip(1)).All(pair => pair.First < pair.Second);
        bool isUnnamedFirst = column == 0 && reader.Header?[0] is null or "" && first.Length >= FewCategories;
        if (
            counts
            || (ColumnNames.IsIdName(reader.Names[column]) && differentShare > 0.5)
            || (isUnnamedFirst && differentShare > 0.85)
        )
        {
            reader.Notices.Warn(
                $"{Subject} looks like an id (whole numbers, {Wording.Percent(differentShare)} different) but is used as a feature. Pass --ignore {column + 1} to leave it out."
            );
        }
    }
}
