namespace ChoquetML.Cells;

/// <summary>Judges single cells, before the format of their column is known.</summary>
internal static class Numbers
{
    private static readonly ValueFormat WithPoint = new();
    private static readonly ValueFormat WithComma = new() { DecimalMark = ',' };

    public static bool TryParse(string cell, char decimalMark, out float value)
    {
        bool isRead = (decimalMark == ',' ? WithComma : WithPoint).TryParse(cell, out double number);
        value = (float)number;
        return isRead && !double.IsNaN(number);
    }

    public static bool IsNumber(string cell) => TryParse(cell, '.', out _) || TryParse(cell, ',', out _);

    /// <summary>Whether a cell looks like a number, a number with a unit, a date, a time or a duration.</summary>
    public static bool IsValue(string cell) => HasDigit(cell) ? ValueFormat.Of(cell) is not null : IsNumber(cell);

    public static bool HasDigit(ReadOnlySpan<char> cell) =>
        cell.ContainsAnyInRange('0', '9') || cell.ContainsAnyInRange('０', '９');
}
