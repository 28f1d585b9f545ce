namespace ChoquetML.Data.Formats.Delimited;

/// <summary>Finds the rows that a quote has swallowed which was meant as text: a ditto mark, inches, or an unclosed title.</summary>
internal sealed class StrayQuotes(Dialect dialect)
{
    private readonly LineList _asText = new();
    private (long First, long Last)? _doubt;

    /// <summary>The lines of a record as rows of their own, or null if the record is better as it is.</summary>
    /// <param name="record">The record's text.</param>
    /// <param name="firstLine">Where it starts.</param>
    /// <param name="width">The number of cells in the row before it, or 0.</param>
    /// <param name="isMalformed">Whether its quotes break the rules of CSV.</param>
    public List<RawRow>? Mend(string record, long firstLine, int width, bool isMalformed)
    {
        string[] lines = record.Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        List<RawRow> rows =
        [
            .. lines.Select((line, i) => new RawRow(firstLine + i, Split(line, width))).Where(row => !row.IsBlank),
        ];
        if (rows.Count == 0)
        {
            return null;
        }

        // A title, or the start of the file, says nothing about the table's width.
        bool followsTable = width > 1;
        width = followsTable ? width : rows[^1].Cells.Length;
        int fitting = rows.Count(row => row.Cells.Length == width);
        bool fits = isMalformed ? fitting * 2 > rows.Count || (!followsTable && fitting > 1) : fitting == rows.Count;
        if (!fits || width == 1)
        {
            return null;
        }

        if (!isMalformed && !HasDittos(rows) && !(rows.Count > 1 && ShareAColumnOfValues(rows)))
        {
            _doubt ??= rows.Count > 1 ? (firstLine, rows[^1].Line) : null;
            return null;
        }

        foreach (var row in rows.Where(row => Array.Exists(row.Cells, IsOpen)))
        {
            _asText.Add(row.Line);
        }

        return rows;
    }

    /// <summary>The cells of a row that is quoted as a whole, as Excel saves a file that it read with the wrong separator; or null.</summary>
    public string[]? Unwrap(string cell) =>
        cell.Contains(dialect.Separator)
        && Tokens.ReadAll(cell, dialect.Separator, dialect.LineQuotes) is var tokens
        && tokens.Any(token => token.IsQuoted)
            ? Array.ConvertAll(tokens, token => token.Text)
            : null;

    public void Tell(string name, Notices notices)
    {
        if (_asText.Count > 0)
        {
            notices.Warn(
                $"{name}, {_asText}: a quote that opens a cell and does not close it was read as text. Pass {FileAdvice.Quoting(dialect.Quoting)} if cells run on over several lines."
            );
        }

        if (_doubt is var (first, last))
        {
            notices.Warn(
                $"{name}: quotes join lines {first} to {last} into one row, though each has the cells of a whole row. Pass {FileAdvice.Quoting(Quoting.None)} if the quotes are text."
            );
        }
    }

    private static bool ShareAColumnOfValues(List<RawRow> rows) =>
        Enumerable.Range(0, rows[0].Cells.Length).Any(column => rows.TrueForAll(row => Numbers.IsValue(row[column])));

    private bool HasDittos(List<RawRow> rows) => rows[0].Cells.Any(IsDitto) && rows[^1].Cells.Any(IsDitto);

    private bool IsDitto(string cell) => cell is [var only] && only == dialect.Quote;

    private bool IsOpen(string cell) => cell.StartsWith(dialect.Quote) && cell.AsSpan().Count(dialect.Quote) == 1;

    // Two ditto marks side by side look like one quoted separator.
    private string[] Split(string line, int width)
    {
        string[] quoted = Tokens.SplitAt(line, dialect.Separator, dialect.LineQuotes);
        return quoted.Length != width && Tokens.SplitAt(line, dialect.Separator, quotes: "") is var plain && plain.Length == width
            ? plain
            : quoted;
    }
}
