namespace ChoquetML.Data.Formats.Delimited;

/// <summary>The start of a file as one dialect reads it, and how much that looks like a table.</summary>
internal sealed class DialectCandidate
{
    private const int MostCellsJudged = 1000;
    private const int MostColumnsJudged = 50;
    private const int MostLeadingRows = 50;
    private const int MostRowsOfWords = 3;

    // The weights of the score. A table whose rows are all equally long starts from 1.
    private const double RaggedRow = 0.5;
    private const double Values = 0.5;
    private const double Remnants = -0.5;
    private const double NumberAndWord = -0.3;
    private const double Header = 0.15;
    private const double ExpectedNames = 0.6;
    private const double OneColumn = -0.45;
    private const double SplitsAtSpaces = -0.15;
    private const double SingleQuotes = -0.005;
    private const double IgnoresQuotes = -0.25;

    /// <param name="dialect">How the rows were split.</param>
    /// <param name="rows">The first rows, none of them blank.</param>
    /// <param name="hasSpaces">Whether the text has spaces, which are more often inside cells than between them.</param>
    /// <param name="expectedNames">The column names that a model expects.</param>
    public DialectCandidate(Dialect dialect, List<RawRow> rows, bool hasSpaces, IReadOnlyList<string> expectedNames)
    {
        Dialect = dialect;
        Rows = rows;
        var table = rows.FindAll(row => !row.StartsLikeComment && !row.IsRule);
        table = table.Count > 0 ? table : rows;
        Width = table
            .Where(row => row.Cells.Length > 1)
            .CountBy(row => row.Cells.Length)
            .DefaultIfEmpty(new(1, 0))
            .MaxBy(each => (each.Value, each.Key))
            .Key;
        var usual = table.FindAll(row => row.Cells.Length == Width);
        bool isBlanks = dialect.Separator == Separators.Blanks;
        int ragged = isBlanks ? 0 : table.Count(row => row.Cells.Length > 1 && row.Cells.Length != Width);
        Score =
            ((usual.Count + (RaggedRow * ragged)) / Math.Max(table.Count, 1))
            + ScoreOfCells(usual)
            + (HasHeader(table) ? Header : 0)
            + (Holds(expectedNames) ? ExpectedNames : 0)
            + (Width == 1 ? OneColumn : 0)
            + (isBlanks && hasSpaces ? SplitsAtSpaces : 0)
            + (dialect.Quoting == Quoting.SingleQuotes ? SingleQuotes : 0)
            + (dialect.Quoting == Quoting.None ? IgnoresQuotes : 0);
    }

    public Dialect Dialect { get; }

    public List<RawRow> Rows { get; }

    /// <summary>The usual number of cells in a row.</summary>
    public int Width { get; }

    public double Score { get; }

    /// <summary>The last row of the usual width, to show a user.</summary>
    public RawRow Example => Rows.Last(row => row.Cells.Length == Width);

    /// <summary>Whether another reading cuts the table at other places, and not just in a few rows or around quotes.</summary>
    public bool Contradicts(DialectCandidate other) =>
        Width != other.Width
        || (
            Dialect.Separator != other.Dialect.Separator
            && other.Rows.Exists(row =>
                row.Line == Example.Line && row.Cells.Length == Width && !row.Cells.SequenceEqual(Example.Cells)
            )
        );

    private double ScoreOfCells(List<RawRow> usual)
    {
        int step = 1 + (usual.Count * Math.Min(Width, MostColumnsJudged) / MostCellsJudged);
        var judged = usual.Where((_, row) => (usual.Count - 1 - row) % step == 0).ToList();
        var columns = Enumerable
            .Range(0, Math.Min(Width, MostColumnsJudged))
            .Select(column => judged.Select(row => row[column]).Where(cell => cell.Length > 0).ToArray());
        return columns
            .SelectMany(cells => JoinsNumbersToWords(cells) ? cells.Select(_ => NumberAndWord) : cells.Select(ScoreOf))
            .DefaultIfEmpty()
            .Average();
    }

    // A wrong reading leaves the true separators and quotes in its cells.
    private double ScoreOf(string cell) =>
        IsLooseEnd(cell[0]) || IsLooseEnd(cell[^1]) ? Remnants
        : Numbers.IsValue(cell) ? Values
        : HoldsSeparator(cell) ? Remnants
        : 0;

    // "5 kg" above "7 kg" is an amount, but "5 yes" above "7 no" may be two cells.
    private static bool JoinsNumbersToWords(string[] cells) =>
        Array.TrueForAll(cells, cell =>
            cell.Split(' ', 2) is [var number, var rest] && !Numbers.HasDigit(rest) && Numbers.IsNumber(number)
        )
        && cells.DistinctBy(cell => cell[cell.IndexOf(' ')..]).Count() > 1;

    private static bool IsLooseEnd(char end) => end is ',' or ';' or '|' or '"' or '\'';

    // Prose has a space after its commas, and words between its numbers.
    private bool HoldsSeparator(string cell)
    {
        for (int i = 0; i < cell.Length - 1; i++)
        {
            bool separates = cell[i] is '\t' or ';' or '|' || (cell[i] == ',' && cell[i + 1] != ' ');
            if (separates && cell[i] != Dialect.Separator)
            {
                return true;
            }
        }

        return cell.Contains(' ') && cell.Split(' ', StringSplitOptions.RemoveEmptyEntries).Count(Numbers.IsValue) > 1;
    }

    // A row of words right above a row with values, and at least as wide.
    private bool HasHeader(List<RawRow> table) =>
        table
            .Take(MostLeadingRows)
            .Zip(table.Skip(1))
            .Where(pair => pair.First.Cells.Length >= Width && pair.Second.Cells.Length == Width)
            .Take(MostRowsOfWords)
            .Any(pair => !HasValues(pair.First) && HasValues(pair.Second));

    private static bool HasValues(RawRow row) => row.Cells.Take(MostColumnsJudged).Any(Numbers.IsValue);

    private bool Holds(IReadOnlyList<string> names)
    {
        var words = names.Where(name => !Numbers.IsValue(name)).ToHashSet();
        return words.Count > 0
            && Rows.Take(MostLeadingRows)
                .Any(row => row.Cells.Length >= Width && row.Cells.Distinct().Count(words.Contains) * 2 > words.Count);
    }
}
