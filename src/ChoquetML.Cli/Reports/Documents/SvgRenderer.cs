namespace ChoquetML.Cli.Reports.Documents;

/// <summary>Draws a chart for a page. It is SVG, so the reader's fonts draw the user's text, in any script.</summary>
internal sealed class SvgRenderer(Chart chart)
{
    private const int LineHeight = 20;
    private const int DigitWidth = 8;
    private const int Padding = 8;
    private const int MostSolidDots = 300;
    private readonly int _left =
        RoomFor(chart.Up.Title) + (DigitWidth * chart.Up.Ticks.Max(tick => (int?)tick.Text.Length + 1) ?? 0);
    private readonly int _bottom = chart.Height - RoomFor(chart.Across.Title) - LineHeight;

    public Markup Render()
    {
        var named = chart.Series.Where(series => series.Name.Length > 0);
        var legend = named.Select(series => Markup.Of($"""<li><i style="background:{series.Color}"></i>{series.Name}</li>"""));
        return Markup.Of(
            $"""
            <figure><svg width="{chart.Width}" viewBox="0 0 {chart.Width} {chart.Height}">
            {chart.Across.Ticks.Select(TickAcross)}{chart.Up.Ticks.Select(TickUp)}{chart.Series.Select(Draw)}
            <text x="{(_left + chart.Width) / 2}" y="{chart.Height - Padding}" text-anchor="middle">{chart.Across.Title}</text>
            <text transform="translate(12 {_bottom / 2}) rotate(-90)" text-anchor="middle">{chart.Up.Title}</text>
            </svg><ul>{legend}</ul></figure>
            """
        );
    }

    private static int RoomFor(string title) => title.Length == 0 ? 0 : LineHeight;

    private double X(double value) => Math.Round(_left + (chart.Across.ShareAt(value) * (chart.Width - Padding - _left)), 1);

    private double Y(double value) => Math.Round(_bottom - (chart.Up.ShareAt(value) * (_bottom - Padding)), 1);

    private Markup TickAcross((double Place, string Text) tick)
    {
        string anchor =
            tick.Place <= chart.Across.Low ? "start"
            : tick.Place >= chart.Across.High ? "end"
            : "middle";
        var label = Markup.Of($"""<text x="{X(tick.Place)}" y="{_bottom + 16}" text-anchor="{anchor}">{tick.Text}</text>""");
        return Markup.Of($"""<path class="rule" d="M{X(tick.Place)} {Padding}V{_bottom}"/>{label}""");
    }

    private Markup TickUp((double Place, string Text) tick)
    {
        var label = Markup.Of($"""<text x="{_left - 6}" y="{Y(tick.Place) + 4:0.#}" text-anchor="end">{tick.Text}</text>""");
        return Markup.Of($"""<path class="rule" d="M{_left} {Y(tick.Place)}H{chart.Width - Padding}"/>{label}""");
    }

    private Markup Draw(Series series)
    {
        var points = series.Points.Select(point => (X: X(point.X), Y: Y(point.Y)));
        var line = points.Distinct().Select(point => Markup.Of($"{point.X},{point.Y}"));
        var dots = points.Select(point => Markup.Of($"""<circle cx="{point.X}" cy="{point.Y}" r="3.5"/>"""));
        var boxes = points.Chunk(2).Select(ends => Markup.Of($"M{ends[0].X} {ends[0].Y}H{ends[1].X}V{ends[1].Y}H{ends[0].X}Z"));

        // The more dots, the fainter each, so that the cloud's density shows.
        double opacity = 0.6 * Math.Clamp(Math.Sqrt(MostSolidDots / (double)series.Points.Count), 0.1, 1);
        return series.Mark switch
        {
            Mark.Dots => Markup.Of($"""<g fill="{series.Color}" fill-opacity="{opacity:0.##}">{dots}</g>"""),
            Mark.Boxes => Markup.Of($"""<path fill="{series.Color}" fill-opacity="0.4" d="{boxes}"/>"""),
            Mark.Reference => Markup.Of($"""<polyline class="reference" points="{line}"/>"""),
            Mark.Line => Markup.Of($"""<polyline stroke="{series.Color}" points="{line}"/>"""),
            _ => Markup.Of($"""<g fill="{series.Color}"><polyline stroke="{series.Color}" points="{line}"/>{dots}</g>"""),
        };
    }
}
