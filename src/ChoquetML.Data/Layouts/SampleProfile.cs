namespace ChoquetML.Data.Layouts;

/// <summary>What the rows of a table are like, as a yardstick for the rows above and below them.</summary>
internal sealed class SampleProfile
{
    public const int MostLeadingRows = 50;

    // Titles and footnotes can outnumber the rows of a short table, but not by this much.
    private const int MostLooseLinesPerRow = 4;

    private readonly char? _separator;
    private readonly MissingWords _missing;

    /// <param name="rows">The first rows of a file, of which there is at least one and none is blank.</param>
    /// <param name="separator">What split them.</param>
    public SampleProfile(IReadOnlyList<RawRow> rows, char? separator, MissingWords missing)
    {
        Rows = rows;
        _separator = separator;
        _missing = missing;
        var table = rows.Where(row => !IsMarkedComment(row)).DefaultIfEmpty(rows[^1]).ToList();
        var wide = table.FindAll(row => row.FilledCells > 1);
        table = wide.Count > 1 && wide.Count * MostLooseLinesPerRow >= table.Count - wide.Count ? wide : table;
        UsualLength = table.CountBy(row => row.Cells.Length).MaxBy(length => (length.Value, length.Key)).Key;

        var usual = table.FindAll(row => row.Cells.Length >= UsualLength);
        var body = usual[Math.Min(usual.Count / 2, MostLeadingRows)..];
        UsedColumns = [.. Enumerable.Range(0, UsualLength).Where(column => body.Any(row => row[column].Length > 0))];
        ValueColumns = [.. UsedColumns.Where(column => body.Take(MostLeadingRows).Sum(row => ValueScore(row[column])) > 0)];
    }

    public IReadOnlyList<RawRow> Rows { get; }

    public int UsualLength { get; }

    public int[] UsedColumns { get; }

    /// <summary>The columns that mostly hold numbers, amounts or dates.</summary>
    public int[] ValueColumns { get; }

    public bool IsSplitAtBlanks => _separator == Tokens.Blanks;

    /// <summary>1 for a number, an amount or a date, -1 for a word and 0 for a missing value.</summary>
    public int ValueScore(string cell) =>
        _missing.Contains(cell) ? 0
        : Numbers.IsValue(cell) ? 1
        : -1;

    public int ValuesIn(RawRow row) => ValueColumns.Count(column => ValueScore(row[column]) > 0);

    /// <summary>The words that a row has where the table has values.</summary>
    public int WordsIn(RawRow row) => ValueColumns.Count(column => ValueScore(row[column]) < 0);

    public bool IsWordy(RawRow row) => ValueColumns.Sum(column => ValueScore(row[column])) < 0;

    /// <summary>A name or a value may start like a comment too, as "# of legs" does, but then its row is as wide as the others.</summary>
    public bool IsComment(RawRow row) => IsMarkedComment(row) || (row.StartsLikeComment && row.Cells.Length < UsualLength);

    /// <summary>Whether a cell's text is found in its column in another row.</summary>
    public bool Recurs(RawRow row, int column) => Rows.Any(other => other.Line != row.Line && other[column] == row[column]);

    private bool IsMarkedComment(RawRow row) =>
        row.CommentMark is { } mark && (row.FilledCells == 1 || row[0].Contains(':') || (row[0] == mark && IsSplitAtBlanks));
}
