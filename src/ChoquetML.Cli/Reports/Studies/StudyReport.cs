using MarkerShape = ScottPlot.MarkerShape;

namespace ChoquetML.Cli.Reports.Studies;

/// <summary>The paper's synthetic study: how distances cope when one feature is repeated.</summary>
internal sealed class StudyReport(
    StudyResult result,
    int repeats,
    int seed,
    string modelOptions,
    IReadOnlyList<string> approximations
)
{
    private static readonly int[] Extras = [.. Enumerable.Range(0, SyntheticData.MostExtraFeatures + 1)];
    private static readonly string[] SansFonts = ["Segoe UI", "Helvetica Neue", "Liberation Sans", "DejaVu Sans", "Noto Sans"];
    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledSquare,
        MarkerShape.FilledTriangleUp,
        MarkerShape.FilledDiamond,
        MarkerShape.FilledCircle,
    ];

    /// <summary>The accuracy curves of some studies, and the decision boundaries.</summary>
    public static Section[] Figures(IEnumerable<StudyResult> studies, IEnumerable<BoundaryMap> maps) =>
        [
            .. studies.Select(Curves),
            new(
                "Decision boundaries",
                "The predicted class, with a1 across and a2 up: blue is class 1 and orange is class 0. The dashed line is the true boundary.",
                new SideBySide([.. maps.Select(Boundary)])
            ),
        ];

    public JsonObject ToJson()
    {
        JsonObject ByDistance(Func<StudyCurve, IEnumerable<JsonNode?>> figures) =>
            Json.Map(result.Curves.Select(curve => curve.Distance), place => Json.List(figures(result.Curves[place])));

        return new()
        {
            ["experiment"] = result.Redundancy == Redundancy.Duplicates ? "duplicates" : "correlated",
            ["trainingRows"] = SyntheticData.TrainingRows,
            ["testRows"] = SyntheticData.TestRows,
            ["repeats"] = repeats,
            ["seed"] = seed,
            ["extraFeatures"] = Json.List(Extras.Select(extra => (JsonNode)extra)),
            ["accuracy"] = ByDistance(curve => curve.Accuracy.Select(Json.Number)),
            ["changedPredictions"] = ByDistance(curve => curve.ChangedPredictions.Select(count => (JsonNode)count)),
            ["exact"] = approximations.Count == 0,
            ["approximations"] = Json.List(approximations),
        };
    }

    /// <param name="figures">What a page adds.</param>
    public Document ToDocument(IEnumerable<Block> figures)
    {
        string method = $"{Phrase.Count(repeats, "repeat")}, seed {seed}{modelOptions}";
        string summary = $"Accuracy near the boundary as {CopiesOf(result)} are added, {method}";
        return new("Redundant features", [summary], Curves(result), new PageOnly([.. figures, .. approximations]));
    }

    /// <summary>The accuracy curves as a PNG image, at twice their size on a page so that they stay sharp.</summary>
    public byte[] ToPng()
    {
        var chart = ChartOf(result);
        using var plot = new ScottPlot.Plot { ScaleFactor = 2 };
        foreach (var (place, series) in chart.Series.Index())
        {
            var line = plot.Add.Scatter(series.Points.Select(point => new ScottPlot.Coordinates(point.X, point.Y)).ToList());
            line.Color = ScottPlot.Color.FromHex(series.Color);
            (line.LegendText, line.LineWidth, line.MarkerSize) = (series.Name, 2, 8);
            line.MarkerShape = Markers[place % Markers.Length];
        }

        plot.XLabel(chart.Across.Title);
        plot.YLabel(chart.Up.Title);
        plot.Axes.Left.MinimumSize = 66;
        plot.ShowLegend(ScottPlot.Edge.Bottom);

        // ScottPlot's own fallback is the system's default font, which on Linux often has serifs.
        plot.Font.Set(SansFonts.Intersect(SkiaSharp.SKFontManager.Default.FontFamilies).FirstOrDefault(ScottPlot.Fonts.Default));
        return plot.GetImageBytes(2 * chart.Width, 2 * chart.Height, ScottPlot.ImageFormat.Png);
    }

    private static string CopiesOf(StudyResult study) =>
        $"{(study.Redundancy == Redundancy.Duplicates ? "exact" : "noisy")} copies of one feature";

    private static Grid Table(StudyResult study)
    {
        Cell[] Row(int extra) => [$"{extra}", .. study.Curves.Select(curve => Wording.Fixed(curve.Accuracy[extra]))];
        var mostChanged = study.Curves.Select(curve => $"{curve.ChangedPredictions.Max()}");
        Cell[] changed = [new("most predictions changed", CellKind.Total), .. mostChanged];
        return new(["extra features", .. study.Curves.Select(curve => curve.Distance)], [.. Extras.Select(Row), changed]);
    }

    private static Chart ChartOf(StudyResult study)
    {
        static string Legend(StudyCurve curve) => $"{curve.Distance}: {Contender.Describe(curve.Distance)}";
        Series Line(StudyCurve curve, int place) =>
            new(Mark.LineWithDots, [.. curve.Accuracy.Index()], Series.ColorOf(place, study.Curves.Count), Legend(curve));

        var ticks = Extras.Select(extra => ((double)extra, $"{extra}"));
        var across = new ChartAxis($"Number of {CopiesOf(study)}", -0.4, Extras[^1] + 0.4, [.. ticks]);
        var up = ChartAxis.Around("Accuracy near the boundary", [.. study.Curves.SelectMany(curve => curve.Accuracy)]);
        return new(860, 450, across, up, [.. study.Curves.Select(Line)]);
    }

    private static Section Curves(StudyResult study)
    {
        var (heading, extra) =
            study.Redundancy == Redundancy.Duplicates
                ? ("Duplicated features", "an exact copy of a2")
                : ("Correlated features", "a2 plus normal noise with a standard deviation of 0.1");
        return new(
            heading,
            $"The class is 1 where a1 ≥ a2. Each extra feature is {extra}, so it adds no information.",
            $"Models learn from {SyntheticData.TrainingRows} points in the unit square and are tested on {SyntheticData.TestRows:N0} near the boundary.",
            ChartOf(study),
            Table(study)
        );
    }

    private static Chart Boundary(BoundaryMap map)
    {
        IEnumerable<(double, double)> Runs(int code) =>
            from row in map.Classes.Chunk(map.Side).Reverse().Index()
            from edge in Enumerable.Range(0, map.Side + 1)
            let isBefore = edge > 0 && row.Item[edge - 1] == code
            let isAfter = edge < map.Side && row.Item[edge] == code
            where isBefore != isAfter
            select ((double)edge, row.Index + (isAfter ? 0.0 : 1));

        var axis = new ChartAxis("", 0, map.Side);
        string title = $"{map.Distance} with {map.Duplicates} duplicates";
        Series[] areas = [new(Mark.Boxes, [.. Runs(0)], Series.Orange), new(Mark.Boxes, [.. Runs(1)])];
        return new(260, 290, axis with { Title = title }, axis, [.. areas, new(Mark.Reference, [(0, 0), (map.Side, map.Side)])]);
    }
}
