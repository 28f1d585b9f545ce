using System.Runtime.CompilerServices;

namespace ChoquetML.Cli.Reports.Documents;

/// <summary>Writes a document as a page: one file, with no script and nothing to fetch.</summary>
internal static class PageRenderer
{
    private const double ShadeUnderWhiteText = 0.75;
    private const int MostInRoomyMatrix = 4;
    private const int MostInPlainMatrix = 14;
    private const int LongestLevelHeading = 6;

    public static Markup Render(Document document) =>
        Markup.Of(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>{document.Title} · ChoquetML</title>
            <link rel="icon" href="data:,">
            <style>{StyleSheet()}</style>
            </head>
            <body>
            <header><p class="product">ChoquetML</p><h1>{document.Title}</h1>
            {document.Summary.Select(sentence => Markup.Of($"<p>{sentence}</p>"))}</header>
            <main>{Render(document.Blocks, level: 2)}</main>
            </body>
            </html>

            """
        );

    private static IEnumerable<Markup> Render(IEnumerable<Block?> blocks, int level) =>
        blocks.OfType<Block>().Select(block => Render(block, level));

    private static Markup Render(Block? block, int level) =>
        block switch
        {
            Section { Heading: "" } part => Markup.Of($"<section>{Render(part.Blocks, level + 1)}</section>"),
            Section part => Markup.Of($"<section><h{level}>{part.Heading}</h{level}>{Render(part.Blocks, level + 1)}</section>"),
            SideBySide parts => Markup.Of($"""<div class="columns">{Render(parts.Blocks, level)}</div>"""),
            PageOnly parts => Markup.Of($"{Render(parts.Blocks, level)}"),
            Sentence sentence => Markup.Of($"""<p class="{sentence.GetType().Name.ToLowerInvariant()}">{sentence.Text}</p>"""),
            Grid { Rows.Count: 0 } grid => Render(grid.Footnote, level),
            Cards grid => Markup.Of($"<dl>{grid.Rows.Select(row => Card(grid, row))}</dl>"),
            Grid grid => Markup.Of($"""<div class="scroll">{Table(grid)}</div>{Render(grid.Footnote, level)}"""),
            Chart chart => new SvgRenderer(chart).Render(),
            _ => Markup.Empty,
        };

    private static Markup Card(Grid grid, Cell[] row)
    {
        var details = row.Zip(grid.Headings, (cell, heading) => Markup.Of($"<dd>{heading} {cell.Text}</dd>")).Skip(2);
        return Markup.Of($"<div><dt>{row[0].Text}</dt><dd>{row[1].Text}</dd>{details}</div>");
    }

    private static Markup Table(Grid grid)
    {
        var ranges = grid.Rows[0].Select((_, column) => grid.RangeOfBars(column)).ToList();
        static int WidthOf(Cell cell) => cell.Bar is null ? 1 : 2;
        Markup Heading(string text, Cell below) =>
            Markup.Of($"""<th scope="col" class="{ClassOf(below.Kind)}" colspan="{WidthOf(below)}">{Span(text)}</th>""");

        static Markup Name(Cell cell) => Markup.Of($"""<th scope="row" class="{ClassOf(cell.Kind)}">{Span(cell.Text)}</th>""");
        Markup Row(Cell[] row) => Markup.Of($"<tr>{Name(row[0])}{row.Zip(ranges, Data).Skip(1)}</tr>");

        string kind = grid is Matrix ? ClassOfMatrix(grid) : $"bars{grid.Rows[0].Count(cell => cell.Bar is not null)}";
        var headings = grid.Headings.Zip(grid.Rows[0], Heading);
        var rows = grid.Shown.Select(Row);
        return Markup.Of($"""<table class="{kind}"><thead><tr>{headings}</tr></thead><tbody>{rows}</tbody></table>""");
    }

    private static string ClassOfMatrix(Grid grid) =>
        grid.Rows.Count <= MostInRoomyMatrix ? "matrix roomy"
        : grid.Rows.Count > MostInPlainMatrix ? "matrix dense turned"
        : grid.Headings.Any(heading => heading.Length > LongestLevelHeading) ? "matrix turned"
        : "matrix";

    private static Markup Data(Cell cell, (double Low, double High) bars)
    {
        string color = cell.Shade < 0 ? Series.Orange : Series.Blue;
        string ink = cell.Shade > ShadeUnderWhiteText ? ";color:#fff" : "";
        string style = cell.Shade == 0 ? "" : $"background:{color}{(int)(byte.MaxValue * Math.Abs(cell.Shade)):x2}{ink}";
        var bar = cell.Bar is { } amount ? Bar(double.IsFinite(amount) ? amount : 0, bars.Low, bars.High) : null;
        var content = Markup.Of($"{Span(cell.Text)}<small>{cell.Note}</small>");
        return Markup.Of($"""<td class="{ClassOf(cell.Kind)}" style="{style}">{content}</td>{bar}""");
    }

    // The bars of a column start at a common zero, which the line marks.
    private static Markup Bar(double amount, double low, double high)
    {
        double Percent(double length) => high > low ? 100 * length / (high - low) : 0;
        var place = Markup.Of($"margin-left:{Percent(Math.Min(0, amount) - low):0.#}%;width:{Percent(Math.Abs(amount)):0.#}%");
        var bar = Markup.Of($"""<b style="{place};background:{(amount < 0 ? Series.Orange : Series.Blue)}"></b>""");
        return Markup.Of($"""<td class="track"><div><i style="left:{Percent(-low):0.#}%"></i>{bar}</div></td>""");
    }

    // The style sheet may cut the text short; the tooltip has it whole.
    private static Markup Span(string text) => Markup.Of($"""<span title="{text}">{text}</span>""");

    private static string ClassOf(Enum kind) => kind.ToString().ToLowerInvariant();

    private static Markup StyleSheet()
    {
        using var reader = new StreamReader(typeof(PageRenderer).Assembly.GetManifestResourceStream("page.css")!);
        return Markup.Of(FormattableStringFactory.Create(reader.ReadToEnd().Replace("{", "{{").Replace("}", "}}")));
    }
}
