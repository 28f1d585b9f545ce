using ChoquetML.Cli.Experiments;
using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Studies;

/// <summary>The synthetic study on a page: both accuracy curves and the decision boundaries.</summary>
internal static class StudySections
{
    public static IEnumerable<Markup> Of(IEnumerable<StudyResult> studies, IReadOnlyList<BoundaryMap> maps) =>
        [.. studies.Select(Curves), Boundaries(maps)];

    private static Markup Curves(StudyResult study)
    {
        int[] shown = [0, 1, 2, 5, 10, SyntheticData.MostExtraFeatures];
        var rows = study.Curves.Select(curve =>
            Page.Row(
                curve.Distance,
                [
                    .. shown.Select(extra => Page.Cell(Wording.Fixed(curve.Accuracy[extra]))),
                    Page.Cell($"{curve.ChangedPredictions[^1]}"),
                ]
            )
        );
        var (heading, extras) =
            study.Redundancy == Redundancy.Duplicates
                ? ("Duplicated features", "an exact copy of a2")
                : ("Correlated features", "a2 plus normal noise with a standard deviation of 0.1");
        return Page.Section(
            heading,
            $"The class is 1 where a1 ≥ a2. Each extra feature is {extras}, so it adds no information. Models learn from {SyntheticData.TrainingRows} points "
                + $"in the unit square and are tested on {Wording.Count(SyntheticData.TestRows, "point")} near the boundary.",
            Page.Figure(
                Figures.AccuracyCurves(study),
                $"Accuracy of each distance as extra features are added: {heading.ToLowerInvariant()}"
            ),
            Page.Table(["Extra features", .. shown.Select(extra => $"{extra}"), $"Predictions changed at {shown[^1]}"], rows)
        );
    }

    private static Markup Boundaries(IReadOnlyList<BoundaryMap> maps)
    {
        var rows = maps.GroupBy(map => map.Distance)
            .Select(distance =>
                Page.Row(
                    distance.Key,
                    distance.Select(map =>
                        Markup.Of(
                            $"<td>{Page.Image(Figures.Boundary(map), $"Decision boundary of {map.Distance} with {map.Duplicates} duplicates")}</td>"
                        )
                    )
                )
            );
        return Page.Section(
            "Decision boundaries",
            "The predicted class over the unit square, with a1 across and a2 up: blue is class 1 and orange is class 0. The dashed diagonal is the true boundary.",
            Page.Table(["", .. maps.Select(map => $"{map.Duplicates} duplicates").Distinct()], rows, "maps")
        );
    }
}
