namespace ChoquetML.Cli.Reports.Documents;

/// <summary>A report for people, which the terminal and the page both show. All its strings are plain text.</summary>
/// <remarks>Only a page has the title. In every list of blocks, null stands for nothing.</remarks>
internal sealed record Document(string Title, IReadOnlyList<string> Summary, params IReadOnlyList<Block?> Blocks);

internal abstract record Block
{
    public static implicit operator Block?(string? text) => text is null ? null : new Sentence(text);
}

internal sealed record Section(string Heading, params IReadOnlyList<Block?> Blocks) : Block;

/// <summary>Blocks that a page sets beside each other.</summary>
internal sealed record SideBySide(params IReadOnlyList<Block?> Blocks) : Block;

/// <summary>What the terminal has no room for, or has told already. The blocks are not enumerated unless a page is written.</summary>
internal sealed record PageOnly(params IEnumerable<Block?> Blocks) : Block;

internal record Sentence(string Text) : Block;

/// <summary>The sentence that answers the report's question.</summary>
internal sealed record Lead(string Text) : Sentence(Text);

internal sealed record Warning(string Text) : Sentence(Text);

/// <summary>How to read colours or figures on a page. The terminal leaves it out.</summary>
internal sealed record Caption(string Text) : Sentence(Text);

/// <summary>A table. The first cell of a row is its name, and the headings may be left out.</summary>
internal record Grid(IReadOnlyList<string> Headings, IReadOnlyList<Cell[]> Rows) : Block
{
    /// <summary>More rows than this are only counted.</summary>
    public int MostRows { get; init; } = int.MaxValue;

    /// <summary>Amounts that the bars leave room for, so that several grids can share a scale.</summary>
    public IReadOnlyList<double> BarScale { get; init; } = [];

    public IEnumerable<Cell[]> Shown => Rows.Take(MostRows);

    public string? Footnote =>
        Rows.Count == 0 ? "none"
        : Rows.Count > MostRows ? $"and {Rows.Count - MostRows} more, which --format json lists"
        : null;

    /// <summary>A grid with a row for each item.</summary>
    public static Grid Of<T>(string[] headings, IEnumerable<T> items, Func<T, Cell[]> row, int mostRows = int.MaxValue) =>
        new(headings, [.. items.Select(row)]) { MostRows = mostRows };

    /// <summary>The lowest and the highest bar of a column, with 0 between them.</summary>
    public (double Low, double High) RangeOfBars(int column)
    {
        double[] amounts = [0, .. BarScale, .. Shown.Select(row => row[column].Bar ?? 0).Where(double.IsFinite)];
        return (amounts.Min(), amounts.Max());
    }
}

/// <summary>A grid of which a page shows each row as a card, with the second cell large.</summary>
internal sealed record Cards(Grid Grid) : Grid(Grid);

/// <summary>A grid with the same names down and across, and perhaps more across. It has a cell for each two places among them.</summary>
internal sealed record Matrix(IReadOnlyList<string> Down, IReadOnlyList<string> Across, Func<int, int, Cell> At)
    : Grid(["", .. Across], [.. Down.Select(Cell[] (name, row) => [name, .. Across.Select((_, column) => At(row, column))])]);

/// <summary>A text, with an amount to draw beside it, a shade on a page from orange at −1 to blue at 1, and a note.</summary>
internal sealed record Cell(string Text, CellKind Kind = CellKind.Figure, double? Bar = null, double Shade = 0, string Note = "")
{
    public static implicit operator Cell(string text) => new(text);

    public static Cell Name(string text) => new(text, CellKind.Name);

    public static Cell Phrase(string text) => new(text, CellKind.Phrase);
}

/// <summary>Names and phrases are aligned left, and a phrase is never cut short. A page marks the other kinds; a total, its row.</summary>
internal enum CellKind
{
    Figure,
    Name,
    Phrase,
    Total,
    Best,
    Odd,
}

/// <summary>A plot, which only a page shows. Its size is in pixels.</summary>
internal sealed record Chart(int Width, int Height, ChartAxis Across, ChartAxis Up, params Series[] Series) : Block;

internal sealed record ChartAxis(string Title, double Low, double High, params IReadOnlyList<(double Place, string Text)> Ticks)
{
    private const int MostTicks = 6;
    private const double Margin = 0.03;
    private static readonly int[] RoundFactors = [1, 2, 5, 10];

    /// <summary>An axis that holds some values, with ticks at round numbers.</summary>
    public static ChartAxis Around(string title, params IReadOnlyList<double> values)
    {
        var (low, high) = (values.Min(), values.Max());
        double room = high > low ? (high - low) * Margin : Math.Max(1, Math.Abs(high) * Margin);
        (low, high) = (low - room, high + room);
        double least = (high - low) / MostTicks;
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * RoundFactors.First(factor => factor * power >= least);
        var places = Enumerable.Range(0, MostTicks + 1).Select(tick => (Math.Ceiling(low / step) + tick) * step);
        return new(title, low, high, [.. places.Where(place => place <= high).Select(place => (place, $"{place:G9}"))]);
    }

    public double ShareAt(double value) => High > Low ? (value - Low) / (High - Low) : 0.5;
}

/// <summary>Points of one colour. Those with a name are in the chart's legend.</summary>
internal sealed record Series(Mark Mark, IReadOnlyList<(double X, double Y)> Points, string Color = Series.Blue, string Name = "")
{
    public const string Blue = "#1f66b3";
    public const string Orange = "#d1602a";

    /// <summary>Colours that colour-blind readers can tell apart too.</summary>
    public static readonly string[] Palette = [Orange, "#e0a100", "#009e73", Blue, "#cc79a7", "#56b4e9", "#555555"];

    public static string ColorOf(int place, int count) => count == 1 ? Blue : Palette[place % Palette.Length];
}

/// <summary>A reference is a dashed line. Of boxes, each two points are opposite corners.</summary>
internal enum Mark
{
    Line,
    LineWithDots,
    Dots,
    Reference,
    Boxes,
}
