namespace ChoquetML.Cli.Input.Formats;

/// <summary>One row of a file, split into cleaned cells.</summary>
/// <param name="Line">The line on which the row starts, from 1.</param>
/// <param name="Cells">The cells' texts.</param>
/// <param name="IsStoredNumber">In a workbook, which cells hold true numbers; their texts have a decimal point.</param>
internal readonly record struct RawRow(long Line, string[] Cells, bool[]? IsStoredNumber = null)
{
    public bool IsBlank => Array.TrueForAll(Cells, cell => cell.Length == 0);

    public int FilledCells => Cells.Count(cell => cell.Length > 0);

    /// <summary>The number of cells up to the last one that has text.</summary>
    public int UsedWidth => Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public bool StartsLikeComment =>
        Cells is [var first, ..] && (first.StartsWith('#') || first.StartsWith("```", StringComparison.Ordinal));

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
