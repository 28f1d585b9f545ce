using ChoquetML.Cli.Experiments;
using ScottPlot;
using static ChoquetML.Cli.Reports.Plots;

namespace ChoquetML.Cli.Reports.Studies;

/// <summary>Draws the paper's figures.</summary>
internal static class Figures
{
    private static readonly Color Neutral = Color.FromHex("#f4f5f7");
    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledCircle,
        MarkerShape.FilledTriangleDown,
    ];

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
            line.LegendText = $"{curve.Distance}: {Contender.Describe(curve.Distance)}";
            line.LineWidth = 2;
            line.MarkerSize = 8;
            line.MarkerShape = Markers[place % Markers.Length];
        }

        plot.XLabel(
            study.Redundancy == Redundancy.Duplicates ? "Exact copies of one feature" : "Noisy copies of one feature",
            LabelSize
        );
        plot.YLabel("Accuracy near the boundary", LabelSize);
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
        plot.Axes.Left.MinimumSize = 66;
        plot.Axes.Bottom.MinimumSize = 52;
        plot.ShowLegend(Alignment.LowerLeft);
        plot.Legend.FontSize = TextSize;
        plot.Legend.ShadowColor = Colors.Transparent;
        plot.Legend.OutlineColor = Colors.Transparent;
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
        heatmap.ManualRange = new ScottPlot.Range(0, 1);
        heatmap.Rectangle = new CoordinateRect(0, 1, 0, 1);
        var truth = plot.Add.Line(0, 0, 1, 1);
        truth.Color = Ink;
        truth.LineWidth = 1;
        truth.LinePattern = LinePattern.Dashed;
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
            double p = comparison.PValue(row, column);
            double depth = p switch
            {
                < 0.001 => 1,
                < 0.01 => 0.75,
                < 0.05 => 0.45,
                _ => 0,
            };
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
                box.FillColor = Neutral.MixedWith(lead > 0 ? Blue : Orange, Math.Abs(lead));
                box.LineWidth = 0;
                var label = plot.Add.Text(text, column, -row);
                label.LabelAlignment = Alignment.MiddleCenter;
                label.LabelFontName = Font;
                label.LabelFontSize = TextSize;
                label.LabelFontColor = Math.Abs(lead) > 0.8 ? Colors.White : Ink;
            }
        }

        plot.Axes.Bottom.TickGenerator = Ticks(names.Select((name, column) => ((double)column, name)));
        plot.Axes.Left.TickGenerator = Ticks(names.Select((name, row) => ((double)-row, name)));
        plot.Axes.Bottom.FrameLineStyle.Width = 0;
        plot.Axes.SetLimits(-0.5, names.Count - 0.5, 0.5 - names.Count, 0.5);
        plot.HideGrid();
        return ToPng(plot, 90 + (72 * names.Count), 50 + (40 * names.Count));
    }
}
