using ChoquetML.Cli.Reports.Html;
using Markup = ChoquetML.Cli.Reports.Documents.Markup;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>The parts of a page that say why one row gets its answer.</summary>
internal static class PredictionSections
{
    private const int MostPushes = 12;
    private const int MostOnOneSide = 5;

    public static Markup[] Of(Explanation explanation, ExplainedRow row)
    {
        var reasons = new Reasons(explanation, row.Prediction);
        var notes = new[] { reasons.Strangeness, reasons.Repetition }
            .OfType<string>()
            .Select(note => Markup.Of($"""<p class="warning">{note}</p>"""));
        return
        [
            Why(explanation, reasons, reasons.Summary($"Row {row.Number}"), notes),
            reasons.WithoutItself is { } without
                ? Why(explanation, without, without.Summary("Left out of the model, it"), [])
                : Markup.Empty,
            Opinions(reasons),
            NeighborSections.Neighbors(explanation, row),
            NeighborSections.Contributions(explanation),
        ];
    }

    private static Markup Why(Explanation explanation, Reasons reasons, string sentence, IEnumerable<Markup> notes)
    {
        var prediction = reasons.Prediction;
        var shown = reasons
            .Pushes.Take(MostPushes)
            .Select(push => (Name: push.Column.Name, Value: explanation.QueryText(push.Column), push.Amount))
            .ToList();
        if (reasons.Pushes.Count > MostPushes)
        {
            shown.Add(
                (
                    Wording.Count(reasons.Pushes.Count - MostPushes, "other feature"),
                    "",
                    reasons.Pushes.Skip(MostPushes).Sum(push => push.Amount)
                )
            );
        }

        var scale = new SignedBars(shown.Select(push => push.Amount));
        var rows = shown.Select(push =>
            Page.Row(push.Name, [Page.Cell(push.Value, "text"), Page.Cell(reasons.Push(push.Amount)), scale.Cell(push.Amount)])
        );
        var sides = ExplanationPage.Columns(
            ("Training rows that weigh most for it", Voters(prediction.RowsFor)),
            ("Against it", Voters(prediction.RowsAgainst))
        );
        return Markup.Of(
            $"""<section><p class="lead">{sentence}</p>{notes}<h3>{reasons.PushesMeaning}</h3>{Page.Table(["Feature", "Value", "Push", ""], rows, "bars")}{Words(reasons)}{sides}</section>"""
        );
    }

    private static Markup Words(Reasons reasons)
    {
        var words = reasons.Words;
        var scale = new SignedBars(words.Select(word => word.Amount));
        var rows = words.Select(word =>
            Page.Row(word.Word, [Page.Cell(word.Column, "text"), Page.Cell(reasons.Push(word.Amount)), scale.Cell(word.Amount)])
        );
        return words.Count == 0
            ? Markup.Empty
            : Markup.Of($"<h3>{reasons.WordsMeaning}</h3>{Page.Table(["Word", "Column", "Push", ""], rows, "bars")}");
    }

    private static Markup[] Voters(IReadOnlyList<ExplainedNeighbor> voters)
    {
        var rows = voters
            .Take(MostOnOneSide)
            .Select(row =>
                Page.Row(
                    $"Row {Wording.Row(row)}",
                    [Page.Cell(Explanation.LabelOf(row), "text"), Page.Cell($"{Wording.Percent(row.Vote)} of the votes")]
                )
            );
        return voters.Count == 0 ? [] : [Page.Table(["Training row", "Label", "Vote"], rows, "pairs")];
    }

    private static Markup Opinions(Reasons reasons)
    {
        var facts = reasons.Prediction.Opinions.Select(opinion =>
            ($"{Reasons.NameOf(opinion.Kind)}, {Wording.Percent(opinion.Share)}", reasons.AnswerOf(opinion))
        );
        return reasons.Prediction.Opinions.Count == 0
            ? Markup.Empty
            : Page.Section(
                "Opinions",
                "What each of the model's ways of predicting would answer alone, and how much it counts.",
                Page.Facts(facts)
            );
    }
}
