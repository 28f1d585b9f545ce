using ChoquetML.Cli.Experiments.Scores;
using ScottPlot;
using static ChoquetML.Cli.Reports.Plots;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>Draws an evaluation's charts. They hold none of the user's text, which only a browser has the fonts for.</summary>
internal static class EvaluationCharts
{
    private const int Side = 440;
    private const int ScatterSide = 520;
    private const int LeftRoom = 62;
    private const int Steps = 5;
    private const double Margin = 0.03;
    private const int MostSolidPoints = 300;

    private static readonly int[] RoundFactors = [1, 2, 5, 10];

    public static Color ColorOfCurve(int place) =>
        place == 0 ? Blue : LineColors.Where(color => color != Blue).ElementAt(place - 1);

    public static byte[] Roc(IEnumerable<List<RocPoint>> curves)
    {
        using var plot = NewUnitSquare("False positive rate", "True positive rate (recall)");
        foreach (var (place, curve) in curves.Index())
        {
            var line = plot.Add.ScatterLine(
                curve.ConvertAll(point => new Coordinates(point.FalsePositiveRate, point.TruePositiveRate)),
                ColorOfCurve(place)
            );
            line.LineWidth = 2;
        }

        return ToPng(plot, Side, Side);
    }

    public static byte[] Calibration(IReadOnlyList<CalibrationBin> bins)
    {
        using var plot = NewUnitSquare("Predicted probability", "Share that came true");
        foreach (var bin in bins)
        {
            var (low, high) = bin.Interval();
            var whisker = plot.Add.Line(bin.Probability, low, bin.Probability, high);
            whisker.Color = Blue.WithAlpha(0.3);
            whisker.LineWidth = 3;
        }

        var line = plot.Add.Scatter(bins.Select(bin => new Coordinates(bin.Probability, bin.Share)).ToList(), Blue);
        line.LineWidth = 2;
        line.MarkerSize = 8;
        return ToPng(plot, Side, Side);
    }

    public static byte[] PredictedAgainstActual(IReadOnlyList<PredictedValue> points)
    {
        double lowest = points.Min(point => Math.Min(point.Actual, point.Predicted));
        double highest = points.Max(point => Math.Max(point.Actual, point.Predicted));
        double room = highest > lowest ? (highest - lowest) * Margin : Math.Max(1, Math.Abs(highest) * Margin);
        using var plot = NewSquare("Actual", "Predicted", lowest - room, highest + room);
        var ticks = RoundValues(lowest - room, highest + room);
        plot.Axes.Bottom.TickGenerator = Ticks(ticks);
        plot.Axes.Left.TickGenerator = Ticks(ticks);

        // The more points, the fainter each, so that the cloud's density shows.
        double opacity = Math.Clamp(Math.Sqrt(MostSolidPoints / (double)points.Count), 0.1, 1) * 0.6;
        var cloud = plot.Add.ScatterPoints(
            points.Select(point => new Coordinates(point.Actual, point.Predicted)).ToList(),
            Blue.WithAlpha(opacity)
        );
        cloud.MarkerSize = points.Count > MostSolidPoints ? 5 : 7;
        return ToPng(plot, ScatterSide, ScatterSide);
    }

    // ScottPlot's own ticks spell out every digit of very large and very small numbers, and differ between the axes.
    private static List<(double Place, string Text)> RoundValues(double lowest, double highest)
    {
        double least = (highest - lowest) / (Steps + 1);
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double step = power * RoundFactors.First(factor => factor * power >= least);
        var values = new List<(double, string)>();
        for (double multiple = Math.Ceiling(lowest / step); multiple * step <= highest; multiple++)
        {
            values.Add((multiple * step, $"{(multiple * step) + 0.0:G9}"));
        }

        return values;
    }

    private static Plot NewUnitSquare(string across, string up)
    {
        var plot = NewSquare(across, up, -Margin, 1 + Margin);
        plot.Axes.Bottom.TickGenerator = Ticks(RoundValues(-Margin, 1 + Margin));
        plot.Axes.Left.TickGenerator = Ticks(RoundValues(-Margin, 1 + Margin));
        return plot;
    }

    private static Plot NewSquare(string across, string up, double lowest, double highest)
    {
        var plot = NewPlot();
        plot.XLabel(across, LabelSize);
        plot.YLabel(up, LabelSize);
        plot.Axes.Left.MinimumSize = LeftRoom;
        var diagonal = plot.Add.Line(lowest, lowest, highest, highest);
        diagonal.Color = Soft;
        diagonal.LineWidth = 1;
        diagonal.LinePattern = LinePattern.Dashed;
        plot.Axes.SetLimits(lowest, highest, lowest, highest);
        return plot;
    }
}
