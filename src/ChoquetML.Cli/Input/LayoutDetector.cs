using System.Globalization;
using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input;

/// <summary>Tells titles, the header and a row of units from the data, by how they differ from the rows below.</summary>
internal sealed class LayoutDetector
{
    private const int MostLeadingRows = 50;
    private const int RowsToTrustRepeats = 20;

    private readonly IReadOnlyList<RawRow> sample;
    private readonly RowSource source;
    private readonly ReadOptions options;
    private readonly int usualLength;
    private readonly int[] usedColumns;
    private readonly int[] numberColumns;

    private LayoutDetector(IReadOnlyList<RawRow> sample, RowSource source, ReadOptions options)
    {
        (this.sample, this.source, this.options) = (sample, source, options);
        var body = sample
            .Skip(Math.Min(sample.Count / 2, MostLeadingRows))
            .Where(row => !IsComment(row))
            .DefaultIfEmpty(sample[^1])
            .ToList();
        usualLength = sample
            .Where(row => !IsComment(row))
            .DefaultIfEmpty(sample[^1])
            .CountBy(row => row.Cells.Length)
            .MaxBy(length => (length.Value, length.Key))
            .Key;
        usedColumns = [.. Enumerable.Range(0, usualLength).Where(column => body.Any(row => row[column].Length > 0))];
        numberColumns = [.. usedColumns.Where(column => body.Take(MostLeadingRows).Sum(row => Numberness(row[column])) > 0)];
    }

    /// <summary>Finds the layout of the first rows of a file, of which there is at least one and none is blank.</summary>
    public static TableLayout Detect(IReadOnlyList<RawRow> sample, RowSource source, ReadOptions options) =>
        new LayoutDetector(sample, source, options).Detect();

    private IEnumerable<int> LeadingRows => Enumerable.Range(0, Math.Min(sample.Count, MostLeadingRows));

    private TableLayout Detect()
    {
        int top = LeadingRows.FirstOrDefault(row => !IsTitle(sample[row]));
        int header = options.HasHeader == false ? -1 : FindHeader(top);
        int first = header >= 0 ? header + 1 : top;
        while (header >= 0 && first < Math.Min(header + 3, sample.Count - 1) && IsUnitsRow(sample[first]))
        {
            first++;
        }

        int dataWidth = sample
            .Skip(first)
            .Where(row => row.Cells.Length <= usualLength)
            .Select(row => row.UsedWidth)
            .DefaultIfEmpty()
            .Max();
        if (header < 0)
        {
            // Without names to show it, only a long run of rows proves that a last, empty column is a stray separator.
            return new(
                null,
                -1,
                first,
                sample.Count >= RowsToTrustRepeats || options.ExpectedNames.Count == 0 ? dataWidth : usualLength
            );
        }

        string[] names = HeaderCells(sample[header]);
        if (
            names.Length == dataWidth - 1
            && sample.Skip(first).DistinctBy(row => row[0]).Count() == sample.Count - first
            && sample.Skip(first).All(row => Numberness(row[0]) < 0 || row[0].All(char.IsAsciiDigit))
        )
        {
            // R writes row names without a name above them.
            names = ["", .. names];
        }

        int width = Math.Max(new RawRow(0, names).UsedWidth, Math.Min(dataWidth, names.Length));
        return new([.. names.Take(width)], header, first, width);
    }

    private int FindHeader(int top)
    {
        var expected = options.ExpectedNames.Select(CellText.LooseKey).ToHashSet();
        if (expected.Count > 0)
        {
            int named = LeadingRows.FirstOrDefault(
                row =>
                    HeaderCells(sample[row]).Select(CellText.LooseKey).Distinct().Count(expected.Contains) * 2 > expected.Count,
                -1
            );
            if (named >= 0)
            {
                return named;
            }
        }

        // Of several rows of words, the fullest holds the names; the others hold group names or units.
        var wordy = LeadingRows
            .Skip(top)
            .TakeWhile(row => IsTitle(sample[row]) || IsWordy(sample[row]))
            .Where(row => !IsTitle(sample[row]))
            .ToList();
        if (wordy.Count > 0)
        {
            return wordy.MaxBy(row => sample[row].Cells.Where(cell => cell.Length > 0).Distinct().Count());
        }

        if (
            top > 0
            && sample[top - 1].StartsLikeComment
            && HeaderCells(sample[top - 1]) is var commented
            && commented.Length == usualLength
            && usualLength > 1
            && commented.All(cell => cell.Length > 0 && !cell.Contains(':'))
        )
        {
            return top - 1;
        }

        return options.HasHeader == true || IsHeaderByItsValues(top) ? top : -1;
    }

    // For tables of text, and for headers made of numbers such as years or wavelengths.
    private bool IsHeaderByItsValues(int top)
    {
        var row = sample[top];
        var below = sample.Skip(top + 1).ToList();
        int[] textColumns = [.. usedColumns.Except(numberColumns).Where(column => Numberness(row[column]) < 0)];
        bool IsNew(int column) => below.TrueForAll(other => other[column] != row[column]);
        bool Repeats(int column) => below.DistinctBy(other => other[column]).Count() * 2 <= below.Count;

        if (
            usedColumns.Any(column => ColumnNames.IsLabelName(row[column]) && IsNew(column))
            || (below.Count > 0 && IsColumnCount(row))
        )
        {
            return true;
        }

        if (numberColumns.Length == 0 && below.Count < RowsToTrustRepeats)
        {
            return options.ExpectedNames.Count == 0
                && textColumns.Length > 0
                && textColumns.All(IsNew)
                && row.Cells.Distinct().Count() >= row.FilledCells;
        }

        int[] telling = below.Count < RowsToTrustRepeats ? [] : [.. textColumns.Where(Repeats)];
        int[] novel = [.. telling.Where(IsNew)];
        if (novel.Length * 2 <= telling.Length)
        {
            return false;
        }

        if (numberColumns.Length == 0 && novel.Length * 4 > telling.Length * 3)
        {
            return true;
        }

        // A rare class can come first by chance, which is likely if there are others; and no two names are alike.
        bool looksLikeData =
            row.Cells.Distinct().Count() < row.FilledCells
            || HasUnorderedFractions(row)
            || below.CountBy(other => other[novel[0]]).Any(value => value.Value == 1);
        return looksLikeData
            ? false
            : throw source.Error(
                row.Line,
                $"this could be the header or a data row: {Wording.Quote(row[novel[0]])} is found nowhere else in column {novel[0] + 1}. Pass --header yes or --header no."
            );
    }

    // Numbers that name columns are whole, like years, or rise, like wavelengths.
    private static bool HasUnorderedFractions(RawRow row)
    {
        float[] values =
        [
            .. row
                .Cells.Select(cell => Numbers.TryParse(cell.Replace(',', '.'), '.', out float value) ? value : float.NaN)
                .Where(float.IsFinite),
        ];
        return !values.All(float.IsInteger) && !values.SequenceEqual(values.Order());
    }

    // The 0, 1, 2, ... that pandas writes above unnamed columns.
    private static bool IsColumnCount(RawRow row)
    {
        string[] cells = row.Cells is ["", .. var rest] ? rest : row.Cells;
        return cells.Length >= 4 && cells.Index().All(cell => cell.Item == cell.Index.ToString(CultureInfo.InvariantCulture));
    }

    // NumPy and gnuplot write the header as a comment.
    private string[] HeaderCells(RawRow row) =>
        row.Cells switch
        {
            ["#", .. var rest] when source.Separator == Separators.Blanks && rest.Length == usualLength => rest,
            [['#', ' ', .. var first], .. var rest] when !first.StartsWith("of ", StringComparison.Ordinal) =>
            [
                first.Trim(),
                .. rest,
            ],
            var cells => cells,
        };

    private bool IsComment(RawRow row) =>
        row.StartsLikeComment
        && (row.FilledCells == 1 || row[0].Contains(':') || (row[0] == "#" && source.Separator == Separators.Blanks));

    private bool IsTitle(RawRow row)
    {
        if (IsComment(row))
        {
            return true;
        }

        // A row that starts with a number is data even if it is short, so that it is reported instead of skipped.
        int first = Array.FindIndex(row.Cells, cell => cell.Length > 0);
        if (Numberness(row[first]) >= 0)
        {
            return false;
        }

        if (row.FilledCells * 2 > usedColumns.Length)
        {
            // Spaces cut a sentence into many cells.
            return source.Separator == Separators.Blanks
                && row.Cells.Length != usualLength
                && row.Cells.Length != usualLength - 1
                && IsWordy(row);
        }

        bool hasData =
            numberColumns.Any(column => Numberness(row[column]) > 0)
            || sample.Any(other => other.Line > row.Line && other[first] == row[first]);
        return row.Cells.Length != usualLength || !hasData || IsAboveHeader(row);
    }

    private bool IsAboveHeader(RawRow row) =>
        LeadingRows.Any(other =>
            sample[other].Line > row.Line && IsWordy(sample[other]) && sample[other].FilledCells >= usedColumns.Length
        );

    private bool IsWordy(RawRow row) => numberColumns.Sum(column => Numberness(row[column])) < 0;

    // With one numeric column, a word in it is more likely a mistake in the data, which must be reported.
    private bool IsUnitsRow(RawRow row) =>
        IsWordy(row)
        && !row.Cells.Any(cell => cell.Length > 0 && char.IsAsciiDigit(cell[0]))
        && !numberColumns.Any(column => Numberness(row[column]) > 0)
        && (numberColumns.Length > 1 || row.FilledCells == 1);

    /// <summary>1 for a number, -1 for a word and 0 for a missing value.</summary>
    private int Numberness(string cell) =>
        options.Missing.Contains(cell) ? 0
        : Numbers.IsNumber(cell) ? 1
        : -1;
}
