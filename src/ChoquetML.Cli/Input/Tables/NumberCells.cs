using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads the cells of a numeric column, and explains the ones that are not numbers.</summary>
internal static class NumberCells
{
    public static float Read(TableReader reader, RawRow row, int column, string otherFix)
    {
        string cell = row.Cells[column];
        return reader.Missing.Contains(cell) ? float.NaN
            : Numbers.TryParse(cell, reader.DecimalMark, out float value) ? value
            : throw NotANumber(reader, row.Line, column, cell, otherFix);
    }

    public static float ReadFinite(TableReader reader, RawRow row, int column, string otherFix) =>
        Read(reader, row, column, otherFix) is var value && float.IsInfinity(value)
            ? throw reader.CellError(
                row.Line,
                column,
                $"{Wording.Quote(row.Cells[column])} is infinite or beyond ±3.4e38. Correct it, or pass --missing {Wording.Quote(row.Cells[column])}."
            )
            : value;

    public static BadDataException NotANumber(TableReader reader, long line, int column, string cell, string otherFix)
    {
        var (used, other) = reader.DecimalMark == ',' ? ("comma", "point") : ("point", "comma");
        return reader.CellError(
            line,
            column,
            Numbers.IsNumber(cell)
                ? $"{Wording.Quote(cell)} has a decimal {other}, but the file was read with decimal {used}s. Correct it, or pass --decimal {other}."
                : $"{Wording.Quote(cell)} is not a number, though the column holds numbers. Correct it, or pass --missing {Wording.Quote(cell)} if it means no value{otherFix}."
        );
    }
}
