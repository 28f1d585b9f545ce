using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input;

/// <summary>Works out whether a file's first rows write one and a half as 1.5 or as 1,5.</summary>
internal static class DecimalMarks
{
    /// <summary>The mark that most of the cells need which can be read in one way only, or null if there are no such cells.</summary>
    public static char? ShownBy(IEnumerable<RawRow> sample)
    {
        char[] marks = [.. sample.SelectMany(WrittenCells).Select(NeededBy).OfType<char>()];
        return marks.Length == 0 ? null
            : marks.AsSpan().Count(',') * 2 > marks.Length ? ','
            : '.';
    }

    public static char Other(char mark) => mark == ',' ? '.' : ',';

    /// <summary>The mark as --decimal calls it.</summary>
    public static string Word(char mark) => mark == ',' ? "comma" : "point";

    private static IEnumerable<string> WrittenCells(RawRow row) =>
        row.Cells.Where((_, column) => row.IsStoredNumber?[column] != true);

    private static char? NeededBy(string cell) =>
        cell.AsSpan().ContainsAny('.', ',')
        && Numbers.HasDigit(cell)
        && ValueFormat.Of(cell) is { Kind: ValueKind.Number } format
        && !(format with { DecimalMark = Other(format.DecimalMark) }).TryParse(cell, out _)
            ? format.DecimalMark
            : null;
}
