using Spectre.Console.Rendering;

namespace ChoquetML.Cli.Reports;

/// <summary>Plain aligned columns that are never wrapped or cut, so they survive a pipe.</summary>
internal static class TextTable
{
    /// <param name="terminal">Where to print.</param>
    /// <param name="rows">The rows, the heading among them.</param>
    /// <param name="textColumns">The columns that are aligned left; the others hold figures.</param>
    public static void Print(this Terminal terminal, IEnumerable<IEnumerable<string>> rows, params int[] textColumns)
    {
        var cells = rows.Select(row =>
                row.Select(SafeText.Visible).Select(text => (Text: text, Width: new Segment(text).CellCount())).ToArray()
            )
            .ToList();
        int[] widths =
        [
            .. Enumerable
                .Range(0, cells.Max(row => row.Length))
                .Select(column => cells.Max(row => column < row.Length ? row[column].Width : 0)),
        ];
        foreach (var row in cells)
        {
            var padded = row.Select(
                (cell, column) =>
                    textColumns.Contains(column)
                        ? cell.Text + new string(' ', widths[column] - cell.Width)
                        : new string(' ', widths[column] - cell.Width) + cell.Text
            );
            terminal.Results.WriteLine(string.Join("  ", padded).TrimEnd());
        }
    }
}
