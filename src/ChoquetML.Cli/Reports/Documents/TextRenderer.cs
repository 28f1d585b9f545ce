using Spectre.Console.Rendering;

namespace ChoquetML.Cli.Reports.Documents;

/// <summary>Prints a document as plain aligned text that is never wrapped, so that it survives a pipe.</summary>
internal static class TextRenderer
{
    private const string Gap = "  ";
    private const int LongestRowName = 72;
    private const int LongestCell = 40;
    private const int WidestMatrixHeadings = 60;
    private const int BarLength = 24;

    public static void Print(this Terminal terminal, Document document) =>
        document.Summary.Concat(document.Blocks.SelectMany(LinesOf)).ToList().ForEach(terminal.Print);

    private static IEnumerable<string> LinesOf(Block? block) =>
        block switch
        {
            Section { Heading: "" } section => ["", .. section.Blocks.SelectMany(LinesOf)],
            Section section => ["", section.Heading, .. section.Blocks.SelectMany(LinesOf).Select(Indent)],
            SideBySide parts => parts.Blocks.SelectMany(LinesOf),
            Sentence sentence and not Caption => [sentence.Text],
            Grid { Rows.Count: 0 } grid => LinesOf(grid.Footnote),
            Grid grid => [.. Align(grid is Matrix ? Narrowed(grid) : grid), .. LinesOf(grid.Footnote)],
            _ => [],
        };

    private static string Indent(string line) => line.Length == 0 ? line : Gap + line;

    private static IEnumerable<string> Align(Grid grid)
    {
        var columns = Enumerable.Range(0, grid.Rows[0].Length).SelectMany(column => ColumnsAt(grid, column)).ToList();
        return columns[0].Select((_, line) => string.Join(Gap, columns.Select(column => column[line])).TrimEnd());
    }

    /// <summary>A column's lines, and then those of its bars if it has any.</summary>
    private static IEnumerable<string[]> ColumnsAt(Grid grid, int column)
    {
        Cell[] cells = [.. grid.Headings.Skip(column).Take(1), .. grid.Shown.Select(row => row[column])];
        int longest = column == 0 ? LongestRowName : LongestCell;
        string TextOf(Cell cell) =>
            (cell.Kind == CellKind.Phrase ? cell.Text : Wording.Shorten(cell.Text, longest))
            + (cell.Note.Length == 0 ? "" : $" ({cell.Note})");

        yield return Pad(cells.Select(TextOf), alignsLeft: column == 0 || cells[^1].Kind is CellKind.Name or CellKind.Phrase);
        if (cells[^1].Bar is not null)
        {
            var (low, high) = grid.RangeOfBars(column);
            yield return Pad(cells.Select(cell => Bar((cell.Bar ?? 0) / Math.Max(-low, high))), alignsLeft: true);
        }
    }

    private static string Bar(double share) =>
        double.IsFinite(share) ? new(share < 0 ? '░' : '█', (int)Math.Round(BarLength * Math.Abs(share))) : "";

    private static string[] Pad(IEnumerable<string> texts, bool alignsLeft)
    {
        var cells = texts.Select(SafeText.Visible).Select(text => (Text: text, Width: new Segment(text).CellCount())).ToList();
        int widest = cells.Max(cell => cell.Width);
        return [.. cells.Select(cell => cell.Text.Insert(alignsLeft ? cell.Text.Length : 0, new(' ', widest - cell.Width)))];
    }

    // Long headings would make the lines wrap, so letters stand for them. Numbers could be taken for classes.
    private static Grid Narrowed(Grid matrix)
    {
        static char Letter(int row) => (char)('A' + row);
        bool fits = matrix.Rows.Sum(row => SafeText.Visible(row[0].Text).Length) <= WidestMatrixHeadings;
        string[] letters = ["", .. matrix.Rows.Select((_, row) => $"{Letter(row)}")];
        var rows = matrix.Rows.Select(Cell[] (cells, row) => [$"{Letter(row)} {cells[0].Text}", .. cells[1..]]);
        return fits ? matrix : new Grid([.. letters, .. matrix.Headings.Skip(letters.Length)], [.. rows]);
    }
}
