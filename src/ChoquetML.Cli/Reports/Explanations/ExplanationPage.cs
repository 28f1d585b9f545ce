using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>An explanation as a page. Its charts are HTML, so the reader's fonts draw the user's names, in any script.</summary>
internal static class ExplanationPage
{
    public const int MostFeatures = 40;
    private const int MostInHeatmap = 14;
    private const int MostPairs = 6;
    private const int MostSubsets = 12;

    public static Markup Of(Explanation explanation) =>
        Page.Document(
            explanation.Row is { } shown
                ? $"Why row {shown.Number} is predicted as {Explanation.OutcomeOf(shown.Prediction)}"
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
                .. explanation.Row is { } row ? PredictionSections.Of(explanation, row) : [],
                Importance(explanation),
                CurveSection.Of(explanation),
                Subsets(explanation),
                Interactions(explanation),
                Choices(explanation.Model.Parameters.Choices),
            ]
        );

    private static Markup Importance(Explanation explanation)
    {
        var (measure, top) = (explanation.Measure, explanation.Importance[0].ShapleyValue);
        double strongest = explanation.Importance.Max(each => each.Effect);
        var rows = explanation
            .Importance.Take(MostFeatures)
            .Select(each =>
                Page.Row(
                    each.Column.Name,
                    [
                        Page.Cell(Wording.Fixed(each.ShapleyValue)),
                        Bar(each.ShapleyValue / top),
                        Page.Cell(Wording.Fixed(each.Effect)),
                        Bar(each.Effect / strongest),
                    ]
                )
            );
        Markup Chips(IReadOnlyList<ShownColumn> features) =>
            Markup.Of(
                $"""
                <p class="chips">{features.Take(MostFeatures).Select(feature =>
                    Markup.Of($"""<span class="chip">{feature.Name}</span>""")
                )}{(features.Count > MostFeatures ? $" and {features.Count - MostFeatures} more" : "")}</p>
                """
            );
        return Page.Section(
            "Importance",
            $"A feature's Shapley value is its share of the weight in the distance. {explanation.EffectMeaning} Duplicates split one share between them."
                + (
                    explanation.Importance.Count > MostFeatures
                        ? $" These are the first {MostFeatures} of {explanation.Importance.Count}."
                        : ""
                ),
            Page.Table(["Feature", "Shapley value", "", "Effect on predictions", ""], rows, "bars paired"),
            Columns(
                (
                    $"Smallest set found that keeps {Wording.Percent(measure.EssentialShare)}",
                    [Chips(explanation.ColumnsOf(measure.EssentialFeatures))]
                ),
                ("Groups of duplicates", [.. explanation.DuplicateGroups.Take(MostFeatures).Select(Chips)])
            )
        );
    }

    private static Markup Subsets(Explanation explanation)
    {
        var shown = explanation.Subsets.Take(MostSubsets).ToList();
        var rows = shown.Select(subset =>
            Markup.Of(
                $"""<tr><td class="text words">{subset.Names}</td>{Page.Cell(Wording.Percent(subset.Share))}{Bar(subset.Share / shown[0].Share)}</tr>"""
            )
        );
        return shown.Count == 0
            ? Markup.Empty
            : Page.Section(
                "Columns that act together",
                "Rows that agree on all columns of a set share an effect that none of the columns has alone.",
                Page.Table(["Columns", "Share of all effects", ""], rows, "bars")
            );
    }

    private static Markup Interactions(Explanation explanation)
    {
        var features = explanation.Importance.Take(MostInHeatmap).Select(each => each.Column).ToList();
        if (features.Count < 2)
        {
            return Markup.Empty;
        }

        var indexOf = explanation
            .Interactions.SelectMany(pair =>
                new[]
                {
                    (Pair: (pair.First, pair.Second), pair.Strongest.Index.Value),
                    (Pair: (pair.Second, pair.First), pair.Strongest.Index.Value),
                }
            )
            .ToDictionary();
        double strongest = Math.Max(0.02, indexOf.Values.Max(Math.Abs));
        Markup Cell(ShownColumn row, ShownColumn column) =>
            !indexOf.TryGetValue((row, column), out double index)
                ? Page.Cell("", "self")
                : Markup.Of(
                    $"""
                    <td class="{(Math.Abs(index) > 0.75 * strongest ? "deep" : "")}" style="background:{Page.Shade(
                        index / strongest
                    )}" title="{row.Name} + {column.Name}">{Wording.Signed(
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
                                    $"{pair.First.Name} + {pair.Second.Name}",
                                    [Page.Cell(Wording.Signed(pair.Strongest.Index.Value))]
                                )
                            ),
                        "pairs"
                    ),
                ];

        string[] names = [.. features.Select(column => column.Name)];
        return Page.Section(
            "Interactions",
            "The Shapley interaction index: how much more two features add together than apart, from −1 to 1."
                + (
                    explanation.Columns.Count > features.Count
                        ? $" The heatmap has the {features.Count} most important features."
                        : ""
                ),
            Page.Table(
                ["", .. names],
                features.Select(row => Page.Row(row.Name, features.Select(column => Cell(row, column)))),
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

    public static Markup Bar(double share, bool isOther = false) =>
        Markup.Of(
            $"""<td class="track"><div class="bar {(isOther ? "other" : "")}" style="width:{(share > 0 ? 100 * share : 0):0.#}%"></div></td>"""
        );

    public static Markup Columns(params (string Heading, Markup[] Content)[] columns) =>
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
