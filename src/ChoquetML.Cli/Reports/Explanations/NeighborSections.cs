using ChoquetML.Cli.Reports.Html;
using static ChoquetML.Cli.Reports.Explanations.ExplanationPage;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>The parts of a page that show a row's neighbours.</summary>
internal static class NeighborSections
{
    private const int MostNeighbors = 10;
    private const int MostInDetail = 5;
    private const int LongestValue = 120;

    public static Markup Neighbors(Explanation explanation, ExplainedRow row)
    {
        var voters = row.Prediction.Neighbors;
        var facts = explanation.Model.Parameters.IsRegression
            ? [("Prediction", Explanation.OutcomeOf(row.Prediction))]
            : explanation.TopClasses(4).Select(each => ($"{each.Name}: {explanation.ScoreName}", Wording.Fixed(each.Score)));
        double topVote = voters.Max(neighbor => neighbor.Vote);
        var rows = voters
            .Take(MostNeighbors)
            .Select(neighbor =>
                Page.Row(
                    $"Row {Wording.Row(neighbor)}",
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
            ? $" The nearest row of another class is row {Wording.Row(nearest)} ({nearest.Label}), at {Wording.Distance(nearest.Distance)}."
            : "";
        return Page.Section(
            "Neighbours",
            $"The training rows that voted on row {row.Number} of {row.Block.Name}, nearest first.{rest}{other}",
            Page.Facts(facts),
            Page.Table(["Training row", "Label", "Distance", "Vote", ""], rows, "votes")
        );
    }

    public static Markup Contributions(Explanation explanation)
    {
        var shown = explanation.NeighborsInDetail(MostInDetail);
        var features = explanation.ColumnsByContribution(shown);
        double largest = Math.Max(double.Epsilon, shown.Max(neighbor => features.Max(column => column.PartOf(neighbor))));
        Markup Cell(ExplainedNeighbor neighbor, ShownColumn column) =>
            Markup.Of(
                $"""
                <td style="background:{Page.Shade(
                    0.45 * column.PartOf(neighbor) / largest * (IsOther(explanation, neighbor) ? -1 : 1)
                )}">{Wording.Shorten(explanation.TextOf(neighbor, column), LongestValue)}<small>+{Wording.Distance(
                    column.PartOf(neighbor)
                )}</small></td>
                """
            );

        var rows = features
            .Take(MostFeatures)
            .Select(column =>
                Page.Row(
                    column.Name,
                    [
                        Page.Cell(Wording.Shorten(explanation.QueryText(column), LongestValue), "query"),
                        .. shown.Select(neighbor => Cell(neighbor, column)),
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
                        "+" + Wording.Distance(features.Skip(MostFeatures).Sum(column => column.PartOf(neighbor)))
                    ),
                ];
        return Page.Section(
            "What separates the row from its neighbours",
            "Each cell has a neighbour's value and, below it, what that feature adds to the distance; the deeper the colour, the more."
                + (explanation.Model.Parameters.IsRegression ? "" : " Rows of another class than the predicted one are orange."),
            Page.Table(
                ["Feature", "This row", .. shown.Select(neighbor => $"Row {Wording.Row(neighbor)}")],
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

    private static bool IsOther(Explanation explanation, ExplainedNeighbor neighbor) =>
        neighbor.Label != explanation.Row!.Prediction.PredictedLabel;
}
