using ChoquetML.Cli.Reports.Html;

namespace ChoquetML.Cli.Reports.Evaluations;

/// <summary>A confusion matrix on a page. It is HTML, so the reader's fonts draw the classes' names, in any script.</summary>
internal static class ConfusionSections
{
    private const int MostInMatrix = 26;
    private const int MostInRoomyMatrix = 4;
    private const int MostInPlainMatrix = 12;
    private const int LongestPlainHeading = 5;
    private const int LongestDenseHeading = 2;
    private const int MostMistakes = 15;
    private const double LeastShade = 0.08;
    private const double ShadeUnderWhiteText = 0.75;

    public static IEnumerable<Markup> Of(ConfusionMatrix confusions)
    {
        int[] shown = [.. confusions.Classes.OrderByDescending(confusions.RowsOf).Take(MostInMatrix).Order()];
        yield return Matrix(confusions, shown);
        if (confusions.Classes.Count > MostInPlainMatrix && confusions.Mistakes.Any())
        {
            yield return Mistakes(confusions);
        }
    }

    private static Markup Matrix(ConfusionMatrix confusions, int[] shown)
    {
        int[] columns = [.. shown, .. confusions.Columns.Except(confusions.Classes)];
        var rows = shown.Select(actual =>
            Page.Row(
                confusions.NameOf(actual),
                [.. columns.Select(predicted => Cell(confusions, actual, predicted)), Rate(confusions.Recall(actual))]
            )
        );
        var precisions = Page.Row("Precision", shown.Select(code => Rate(confusions.Precision(code))), "rates");
        string size =
            columns.Length <= MostInRoomyMatrix ? "roomy"
            : columns.Length <= MostInPlainMatrix ? "plain"
            : "dense";
        int room = size == "dense" ? LongestDenseHeading : LongestPlainHeading;
        bool isTurned = size != "roomy" && columns.Any(code => confusions.NameOf(code).Length > room);
        string part =
            shown.Length < confusions.Classes.Count
                ? $" These are the {shown.Length} commonest of {confusions.Classes.Count:N0} classes; --format json has all."
                : "";
        return Page.Section(
            "Confusion matrix",
            $"The actual class down, the predicted class across{confusions.Summing}. Blue is right and orange is wrong; the deeper, the larger the share of the actual class. "
                + $"Recall is the share of a class that was found, and precision the share of its predictions that were right.{part}",
            Page.Table(
                ["Actual ↓ Predicted →", .. columns.Select(confusions.NameOf), "Recall"],
                [.. rows, precisions],
                $"heat confusion {size}{(isTurned ? " long" : "")}"
            )
        );
    }

    private static Markup Cell(ConfusionMatrix confusions, int actual, int predicted)
    {
        long count = confusions[actual, predicted];
        if (count == 0)
        {
            return Page.Cell("0", "zero");
        }

        double share = confusions.Share(actual, predicted);
        double shade = LeastShade + ((1 - LeastShade) * share);
        bool isRight = actual == predicted;
        return Markup.Of(
            $"""<td class="{(isRight && shade > ShadeUnderWhiteText ? "deep" : "")}" style="background:{Page.Shade(isRight ? shade : -shade)}" title="{Wording.Percent(share)} of {Wording.Quote(confusions.NameOf(actual))} predicted as {Wording.Quote(confusions.NameOf(predicted))}">{count}</td>"""
        );
    }

    private static Markup Rate(double share) => Page.Cell(double.IsNaN(share) ? "-" : $"{share * 100:0}%", "rate");

    private static Markup Mistakes(ConfusionMatrix confusions) =>
        Page.Section(
            "Commonest mistakes",
            $"The largest cells off the diagonal{confusions.Summing}.",
            Page.Table(
                ["Actual", "Predicted", "Rows", "Share of the class"],
                confusions
                    .Mistakes.Take(MostMistakes)
                    .Select(cell =>
                        Page.Row(
                            confusions.NameOf(cell.Actual),
                            [
                                Page.Cell(confusions.NameOf(cell.Predicted), "text"),
                                Page.Cell($"{confusions[cell.Actual, cell.Predicted]}"),
                                Page.Cell(Wording.Percent(confusions.Share(cell.Actual, cell.Predicted))),
                            ]
                        )
                    ),
                "mistakes"
            )
        );
}
