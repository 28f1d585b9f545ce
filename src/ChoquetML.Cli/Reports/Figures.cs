using ChoquetML.Cli.Experiments;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace ChoquetML.Cli.Reports;

/// <summary>Draws the paper's figures as PNG images, at twice their size on a page so that they stay sharp.</summary>
internal static class Figures
{
    private const int Scale = 2;
    private static readonly Color Ink = Color.FromHex("#1c2430");
    private static readonly Color Soft = Color.FromHex("#5b6675");
    private static readonly Color Blue = Color.FromHex("#1f66b3");
    private static readonly Color Orange = Color.FromHex("#d1602a");
    private static readonly Color Neutral = Color.FromHex("#f4f5f7");

    // Told apart by colour-blind readers too, with the markers' help.
    private static readonly Color[] LineColors =
    [
        .. new[] { "#d1602a", "#e0a100", "#009e73", "#1f66b3", "#cc79a7", "#56b4e9", "#555555" }.Select(Color.FromHex),
    ];
    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledCircle,
        MarkerShape.FilledTriangleDown,
    ];

    // ScottPlot's own fallback is the system's default font, which on Linux often has serifs.
    private static readonly string Font = new[] { "Segoe UI", "Helvetica Neue", "Liberation Sans", "DejaVu Sans", "Noto Sans" }
        .Intersect(SkiaSharp.SKFontManager.Default.FontFamilies)
        .FirstOrDefault(Fonts.Default);

    public static byte[] AccuracyCurves(StudyResult study)
    {
        using var plot = NewPlot();
        foreach (var (place, curve) in study.Curves.Index())
        {
            var line = plot.Add.Scatter(
                Generate.Consecutive(curve.Accuracy.Length),
                curve.Accuracy,
                LineColors[place % LineColors.Length]
            );
            (line.LegendText, line.LineWidth, line.MarkerSize, line.MarkerShape) = (
                $"{curve.Distance}: {Contender.Describe(curve.Distance)}",
                2,
                8,
                Markers[place % Markers.Length]
            );
        }

        plot.XLabel(
            study.Redundancy == Redundancy.Duplicates ? "Exact copies of one feature" : "Noisy copies of one feature",
            14
        );
        plot.YLabel("Accuracy near the boundary", 14);
        plot.Axes.Bottom.TickGenerator = Ticks(
            Enumerable.Range(0, SyntheticData.MostExtraFeatures + 1).Select(extra => ((double)extra, $"{extra}"))
        );

        // The legend takes the lower left corner, so the axis starts low enough for the curves to pass above it.
        double highest = Math.Ceiling((study.Curves.Max(curve => curve.Accuracy.Max()) + 0.005) * 20) / 20;
        double belowLegend =
            highest
            - (
                (highest - study.Curves.Min(curve => curve.Accuracy[..8].Min()))
                / Math.Max(0.25, 0.93 - (0.055 * study.Curves.Count))
            );
        double lowest = Math.Floor(Math.Min(belowLegend, study.Curves.Min(curve => curve.Accuracy.Min()) - 0.005) * 20) / 20;
        plot.Axes.Left.TickGenerator = Ticks(
            Enumerable.Range(0, 21).Select(step => (step / 20.0, Wording.Fixed(step / 20.0, 2)))
        );
        plot.Axes.SetLimits(-0.4, SyntheticData.MostExtraFeatures + 0.4, lowest, highest + 0.001);
        plot.Grid.XAxisStyle.IsVisible = false;
        plot.Grid.MajorLineColor = Color.FromHex("#e2e6ec");
        plot.Axes.Left.MinimumSize = 66;
        plot.Axes.Bottom.MinimumSize = 52;
        plot.ShowLegend(Alignment.LowerLeft);
        (plot.Legend.FontSize, plot.Legend.ShadowColor, plot.Legend.OutlineColor) = (13, Colors.Transparent, Colors.Transparent);
        return ToPng(plot, 860, 450);
    }

    public static byte[] Boundary(BoundaryMap map)
    {
        using var plot = NewPlot();
        var cells = new double[map.Side, map.Side];
        for (int cell = 0; cell < map.Classes.Length; cell++)
        {
            cells[cell / map.Side, cell % map.Side] = map.Classes[cell];
        }

        var heatmap = plot.Add.Heatmap(cells);
        heatmap.Colormap = new ScottPlot.Colormaps.CustomInterpolated([
            Orange.MixedWith(Colors.White, 0.55),
            Blue.MixedWith(Colors.White, 0.5),
        ]);
        (heatmap.ManualRange, heatmap.Rectangle) = (new ScottPlot.Range(0, 1), new CoordinateRect(0, 1, 0, 1));
        var truth = plot.Add.Line(0, 0, 1, 1);
        (truth.Color, truth.LineWidth, truth.LinePattern) = (Ink, 1, LinePattern.Dashed);
        plot.Axes.SetLimits(0, 1, 0, 1);
        plot.HideAxesAndGrid();
        plot.Layout.Frameless();
        return ToPng(plot, 250, 250);
    }

    /// <summary>Each row's mean rank against each column, blue where the row wins.</summary>
    public static byte[] PairwiseRanks(Comparison comparison) => Matrix(comparison.Distances, (row, column) =>
        {
            double rank = comparison.PairwiseMeanRank(row, column);
            return (Wording.Fixed(rank, 2), (1.5 - rank) * 2);
        });

    /// <summary>Each pair's p-value, the deeper the smaller, blue where the row has the higher average.</summary>
    public static byte[] PValues(Comparison comparison) => Matrix(comparison.Distances, (row, column) =>
        {
            double p = comparison.PValue(row, column),
                depth = p < 0.001 ? 1
                : p < 0.01 ? 0.75
                : p < 0.05 ? 0.45
                : 0;
            return (
                p < 0.001 ? "<0.001" : Wording.Fixed(p),
                depth * Math.Sign(comparison.Average(row) - comparison.Average(column))
            );
        });

    private static byte[] Matrix(IReadOnlyList<string> names, Func<int, int, (string Text, double Lead)> cell)
    {
        using var plot = NewPlot();
        for (int row = 0; row < names.Count; row++)
        {
            foreach (int column in Enumerable.Range(0, names.Count).Where(column => column != row))
            {
                var (text, lead) = cell(row, column);
                var box = plot.Add.Rectangle(column - 0.48, column + 0.48, -row - 0.46, -row + 0.46);
                (box.FillColor, box.LineWidth) = (Neutral.MixedWith(lead > 0 ? Blue : Orange, Math.Abs(lead)), 0);
                var label = plot.Add.Text(text, column, -row);
                (label.LabelAlignment, label.LabelFontName, label.LabelFontSize, label.LabelFontColor) = (
                    Alignment.MiddleCenter,
                    Font,
                    13,
                    Math.Abs(lead) > 0.8 ? Colors.White : Ink
                );
            }
        }

        plot.Axes.Bottom.TickGenerator = Ticks(names.Select((name, column) => ((double)column, name)));
        plot.Axes.Left.TickGenerator = Ticks(names.Select((name, row) => ((double)-row, name)));
        plot.Axes.Bottom.FrameLineStyle.Width = 0;
        plot.Axes.SetLimits(-0.5, names.Count - 0.5, 0.5 - names.Count, 0.5);
        plot.HideGrid();
        return ToPng(plot, 90 + (72 * names.Count), 50 + (40 * names.Count));
    }

    private static Plot NewPlot()
    {
        var plot = new Plot { ScaleFactor = Scale };
        plot.Axes.Color(Soft);
        foreach (var axis in plot.Axes.GetAxes())
        {
            (axis.TickLabelStyle.FontSize, axis.Label.Bold, axis.MajorTickStyle.Color, axis.MinorTickStyle.Length) = (
                13,
                false,
                Colors.Transparent,
                0
            );
            axis.FrameLineStyle.Width = axis.Edge == Edge.Bottom ? 1 : 0;
        }

        return plot;
    }

    private static NumericManual Ticks(IEnumerable<(double Place, string Text)> ticks) =>
        new([.. ticks.Select(tick => new Tick(tick.Place, tick.Text))]);

    private static byte[] ToPng(Plot plot, int width, int height)
    {
        plot.Font.Set(Font);
        return plot.GetImageBytes(width * Scale, height * Scale, ImageFormat.Png);
    }
}
