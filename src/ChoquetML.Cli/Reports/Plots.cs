using ScottPlot;
using ScottPlot.TickGenerators;

namespace ChoquetML.Cli.Reports;

/// <summary>The look that all charts share. They are PNG images at twice their size on a page, so that they stay sharp.</summary>
internal static class Plots
{
    public const int Scale = 2;
    public const int TextSize = 13;
    public const int LabelSize = 14;

    public static readonly Color Ink = Color.FromHex("#1c2430");
    public static readonly Color Soft = Color.FromHex("#5b6675");
    public static readonly Color Rule = Color.FromHex("#e2e6ec");
    public static readonly Color Blue = Color.FromHex(Palette.Blue);
    public static readonly Color Orange = Color.FromHex(Palette.Orange);

    public static readonly Color[] LineColors = [.. Palette.Lines.Select(Color.FromHex)];

    // ScottPlot's own fallback is the system's default font, which on Linux often has serifs.
    public static readonly string Font = new[] { "Segoe UI", "Helvetica Neue", "Liberation Sans", "DejaVu Sans", "Noto Sans" }
        .Intersect(SkiaSharp.SKFontManager.Default.FontFamilies)
        .FirstOrDefault(Fonts.Default);

    public static Plot NewPlot()
    {
        var plot = new Plot { ScaleFactor = Scale };
        plot.Axes.Color(Soft);
        plot.Grid.MajorLineColor = Rule;
        foreach (var axis in plot.Axes.GetAxes())
        {
            axis.TickLabelStyle.FontSize = TextSize;
            axis.Label.Bold = false;
            axis.MajorTickStyle.Color = Colors.Transparent;
            axis.MinorTickStyle.Length = 0;
            axis.FrameLineStyle.Width = axis.Edge == Edge.Bottom ? 1 : 0;
        }

        return plot;
    }

    public static NumericManual Ticks(IEnumerable<(double Place, string Text)> ticks) =>
        new([.. ticks.Select(tick => new Tick(tick.Place, tick.Text))]);

    public static byte[] ToPng(Plot plot, int width, int height)
    {
        plot.Font.Set(Font);
        return plot.GetImageBytes(width * Scale, height * Scale, ImageFormat.Png);
    }
}
