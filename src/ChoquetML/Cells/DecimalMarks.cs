namespace ChoquetML.Cells;

/// <summary>Works out whether cells write one and a half as 1.5 or as 1,5.</summary>
internal static class DecimalMarks
{
    /// <summary>The mark that most of the cells need which can be read in one way only, or null if there are no such cells.</summary>
    public static char? ShownBy(IEnumerable<string> cells)
    {
        char[] marks = [.. cells.Select(NeededBy).OfType<char>()];
        return marks.Length == 0 ? null
            : marks.AsSpan().Count(',') * 2 > marks.Length ? ','
            : '.';
    }

    public static char? Checked(char? mark, string name) =>
        mark is null or '.' or ',' ? mark : throw new ArgumentOutOfRangeException(name, mark, "It must be a point or a comma.");

    public static char Other(char mark) => mark == ',' ? '.' : ',';

    public static string Word(char mark) => mark == ',' ? "comma" : "point";

    private static char? NeededBy(string cell) =>
        cell.AsSpan().ContainsAny('.', ',')
        && Numbers.HasDigit(cell)
        && ValueFormat.Of(cell) is { Kind: ValueKind.Number } format
        && !(format with { DecimalMark = Other(format.DecimalMark) }).TryParse(cell, out _)
            ? format.DecimalMark
            : null;
}
