using ChoquetML.Cli.Reports.Html;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>An explanation as a page. Its charts are HTML, so the reader's fonts draw the user's names, in any script.</summary>
internal static class ExplanationPage
{
    private const int MostFeatures = 40;
    private const int MostInHeatmap = 14;
    private const int MostPairs = 6;
    private const int MostNeighbors = 10;
    private const int MostInDetail = 5;

    public static Markup Of(Explanation explanation) =>
        Page.Document(
            explanation.Row is { } shown
                ? $"Why row {shown.Number} is predicted as {explanation.Outcome}"
                : $"What {explanation.ModelName} relies on",
            string.Join(
                ' ',
                [
                    $"{explanation.ModelName} is {ModelFacts.Describe(explanation.Model)}",
                    .. explanation.Model.Approximations,
                    .. explanation.Caveats,
                ]
            ),
            [
                .. explanation.Row is { } row ? [Neighbors(explanation, row), Contributions(explanation)] : Array.Empty<Markup>(),
                Importance(explanation),
                Interactions(explanation),
                Choices(explanation.Model.Parameters.Choices),
            ]
        );

    private static Markup Neighbors(Explanation explanation, ExplainedRow row)
    {
        var voters = row.Prediction.Neighbors;
        var facts = explanation.Model.Parameters.IsRegression
            ? [("Prediction", explanation.Outcome)]
            : explanation.TopClasses(4).Select(each => ($"Score of {each.Name}", Wording.Fixed(each.Score)));
        double topVote = voters.Max(neighbor => neighbor.Vote);
        var rows = voters
            .Take(MostNeighbors)
            .Select(neighbor =>
                Page.Row(
                    $"Row {neighbor.Row + 1}",
                    [
                        Page.Cell(Explanation.LabelOf(neighbor), "text"),
                        Page.Cell(Wording.Distance(neighbor.Distance)),
                        Page.Cell(Wording.Percent(neighbor.Vote)),
                        Bar(neighbor.Vote / topVote, IsOther(explanation, neighbor)),
                    ]
                )
            );
        string rest =
            voters.Count > MostNeighbors
                ? $" The other {voters.Count - MostNeighbors} hold {Wording.Percent(voters.Skip(MostNeighbors).Sum(neighbor => neighbor.Vote))} of the votes."
                : "";
        string other = row.Prediction.NearestOtherClass is { } nearest
            ? $" The nearest row of another class is row {nearest.Row + 1} ({nearest.Label}), at {Wording.Distance(nearest.Distance)}."
            : "";
        return Page.Section(
            "Neighbours",
            $"The training rows that voted on row {row.Number} of {row.Block.Name}, nearest first.{rest}{other}",
            Page.Facts(facts),
            Page.Table(["Training row", "Label", "Distance", "Vote", ""], rows, "votes")
        );
    }

    private static Markup Contributions(Explanation explanation)
    {
        var shown = explanation.NeighborsInDetail(MostInDetail);
        int[] features = explanation.FeaturesByContribution(shown);
        double largest = Math.Max(double.Epsilon, shown.Max(neighbor => neighbor.Contributions.Max()));
        Markup Cell(ExplainedNeighbor neighbor, int feature) =>
            Markup.Of(
                $"""
                <td style="background:{Page.Shade(
                    0.45 * neighbor.Contributions[feature] / largest * (IsOther(explanation, neighbor) ? -1 : 1)
                )}">{Explanation.Format(explanation.ValueOf(neighbor, feature))}<small>+{Wording.Distance(
                    neighbor.Contributions[feature]
                )}</small></td>
                """
            );

        var rows = features
            .Take(MostFeatures)
            .Select(feature =>
                Page.Row(
                    explanation.FeatureNames[feature],
                    [
                        Page.Cell(Explanation.Format(explanation.QueryValue(feature)), "query"),
                        .. shown.Select(neighbor => Cell(neighbor, feature)),
                    ]
                )
            );
        Markup Footer(string name, string own, Func<ExplainedNeighbor, string> value) =>
            Page.Row(name, [Page.Cell(own), .. shown.Select(neighbor => Page.Cell(value(neighbor)))], "total");
        Markup[] others =
            features.Length <= MostFeatures
                ? []
                :
                [
                    Footer($"{features.Length - MostFeatures} more features", "", neighbor =>
                        "+" + Wording.Distance(features.Skip(MostFeatures).Sum(feature => neighbor.Contributions[feature]))
                    ),
                ];
        return Page.Section(
            "What separates the row from its neighbours",
            "Each cell has a neighbour's value and, below it, what that feature adds to the distance; the deeper the colour, the more."
                + (explanation.Model.Parameters.IsRegression ? "" : " Rows of another class than the predicted one are orange."),
            Page.Table(
                ["Feature", "This row", .. shown.Select(neighbor => $"Row {neighbor.Row + 1}")],
                [
                    .. rows,
                    .. others,
                    Footer("Distance", "", neighbor => Wording.Distance(neighbor.Distance)),
                    Footer("Label", "", Explanation.LabelOf),
                ],
                "neighbours"
            )
        );
    }

    private static Markup Importance(Explanation explanation)
    {
        var (measure, top) = (explanation.Measure, explanation.Measure.Importance[0].ShapleyValue.Value);
        var rows = measure
            .Importance.Take(MostFeatures)
            .Select(each =>
                Page.Row(
                    explanation.NameOf(each.Feature),
                    [Page.Cell(Wording.Fixed(each.ShapleyValue.Value)), Bar(each.ShapleyValue.Value / top)]
                )
            );
        Markup Chips(IReadOnlyList<FeatureInfo> features) =>
            Markup.Of(
                $"""
                <p class="chips">{features.Take(MostFeatures).Select(feature =>
                    Markup.Of($"""<span class="chip">{explanation.NameOf(feature)}</span>""")
                )}{(features.Count > MostFeatures ? $" and {features.Count - MostFeatures} more" : "")}</p>
                """
            );
        return Page.Section(
            "Importance",
            "Each feature's Shapley value: its share of the weight of all features together. Duplicates split one share between them."
                + (
                    measure.Importance.Count > MostFeatures
                        ? $" These are the first {MostFeatures} of {measure.Importance.Count}."
                        : ""
                ),
            Page.Table(["Feature", "Shapley value", ""], rows, "bars"),
            Columns(
                ($"Smallest set found that keeps {Wording.Percent(measure.EssentialShare)}", [Chips(measure.EssentialFeatures)]),
                ("Groups of duplicates", [.. measure.DuplicateGroups.Take(MostFeatures).Select(Chips)])
            )
        );
    }

    private static Markup Interactions(Explanation explanation)
    {
        var features = explanation.Measure.Importance.Take(MostInHeatmap).Select(each => each.Feature).ToList();
        if (features.Count < 2)
        {
            return Markup.Empty;
        }

        var indexOf = explanation
            .Measure.Interactions.SelectMany(pair =>
                new[] { (Pair: (pair.First, pair.Second), pair.Index.Value), (Pair: (pair.Second, pair.First), pair.Index.Value) }
            )
            .ToDictionary();
        double strongest = Math.Max(0.02, indexOf.Values.Max(Math.Abs));
        Markup Cell(FeatureInfo row, FeatureInfo column) =>
            !indexOf.TryGetValue((row, column), out double index)
                ? Page.Cell("", "self")
                : Markup.Of(
                    $"""
                    <td class="{(Math.Abs(index) > 0.75 * strongest ? "deep" : "")}" style="background:{Page.Shade(
                        index / strongest
                    )}" title="{explanation.NameOf(row)} + {explanation.NameOf(column)}">{Wording.Signed(
                        index,
                        strongest < 0.1 ? 3 : 2
                    )}</td>
                    """
                );
        Markup[] List(InteractionKind kind) =>
            !explanation.Pairs(kind).Any()
                ? []
                :
                [
                    Page.Table(
                        ["Pair", "Index"],
                        explanation
                            .Pairs(kind)
                            .Take(MostPairs)
                            .Select(pair =>
                                Page.Row(
                                    $"{explanation.NameOf(pair.First)} + {explanation.NameOf(pair.Second)}",
                                    [Page.Cell(Wording.Signed(pair.Index.Value))]
                                )
                            ),
                        "pairs"
                    ),
                ];

        string[] names = [.. features.Select(explanation.NameOf)];
        return Page.Section(
            "Interactions",
            "The Shapley interaction index: how much more two features add together than apart, from −1 to 1."
                + (
                    explanation.FeatureNames.Count > features.Count
                        ? $" The heatmap has the {features.Count} most important features."
                        : ""
                ),
            Page.Table(
                ["", .. names],
                features.Select(row => Page.Row(explanation.NameOf(row), features.Select(column => Cell(row, column)))),
                names.Any(name => name.Length > 6) ? "heat long" : "heat"
            ),
            Markup.Of($"""<p class="legend">redundant <i></i> work together</p>"""),
            Columns(
                ("Pairs that work together", List(InteractionKind.Complementary)),
                ("Redundant pairs", List(InteractionKind.Redundant))
            )
        );
    }

    private static Markup Choices(IReadOnlyList<string> choices) =>
        choices.Count == 0
            ? Markup.Empty
            : Page.Section(
                "Chosen in training",
                "What the trainer tuned or fell back on.",
                Markup.Of($"<ul>{choices.Select(choice => Markup.Of($"<li>{choice}</li>"))}</ul>")
            );

    private static bool IsOther(Explanation explanation, ExplainedNeighbor neighbor) =>
        neighbor.Label != explanation.Row!.Prediction.PredictedLabel;

    private static Markup Bar(double share, bool isOther = false) =>
        Markup.Of(
            $"""<td class="track"><div class="bar {(isOther ? "other" : "")}" style="width:{100 * Math.Max(0, share):0.#}%"></div></td>"""
        );

    private static Markup Columns(params (string Heading, Markup[] Content)[] columns) =>
        Markup.Of(
            $"""
            <div class="columns">{columns.Select(column =>
                Markup.Of(
                    $"<div><h3>{column.Heading}</h3>{column.Content.DefaultIfEmpty(Markup.Of($"""<p class="none">None</p>"""))}</div>"
                )
            )}</div>
            """
        );
}
