using static ChoquetML.Cli.Reports.Explanations.ExplanationText;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>The explanation of one row for the terminal.</summary>
internal static class PredictionText
{
    private const int MostClasses = 5;
    private const int MostPushes = 12;
    private const int MostNeighbors = 10;
    private const int MostOnOneSide = 5;
    private const int MostInDetail = 3;

    public static void Print(Terminal terminal, Explanation explanation, ExplainedRow row)
    {
        var reasons = new Reasons(explanation, row.Prediction);
        terminal.Print(reasons.Summary($"Row {row.Number} of {row.Block.Name}"));
        if (!explanation.Model.Parameters.IsRegression)
        {
            terminal.Print(
                $"Each class's {explanation.ScoreName}: "
                    + string.Join(
                        ", ",
                        explanation.TopClasses(MostClasses).Select(each => $"{Short(each.Name)} ({Wording.Fixed(each.Score)})")
                    )
            );
        }

        terminal.Print(
            reasons.Strangeness
                ?? $"Its novelty is {Wording.Fixed(row.Prediction.Novelty, 2)}; a row above {Models.Extras.Strange} is strange."
        );
        PrintPushes(terminal, explanation, reasons);
        if (reasons.Repetition is { } repetition)
        {
            terminal.Print();
            terminal.Print(repetition);
        }

        if (reasons.WithoutItself is { } without)
        {
            terminal.Print(without.Summary("Left out of the model, it"));
            PrintPushes(terminal, explanation, without);
        }

        if (row.Prediction.Opinions.Count > 0)
        {
            var opinions = row.Prediction.Opinions.Select(opinion =>
                new[] { Reasons.NameOf(opinion.Kind), Wording.Percent(opinion.Share), reasons.AnswerOf(opinion) }
            );
            Section(terminal, "Opinions that are blended", opinions, int.MaxValue, 0, 2);
        }

        PrintNeighbors(terminal, row);
        PrintContributions(terminal, explanation, row);
    }

    private static void PrintPushes(Terminal terminal, Explanation explanation, Reasons reasons)
    {
        var prediction = reasons.Prediction;
        var pushes = reasons.Pushes.Select(push =>
            new[]
            {
                Short(push.Column.Name),
                Short(explanation.QueryText(push.Column)),
                reasons.Push(push.Amount),
                SignedBar(push.Amount, reasons.Pushes[0].Amount),
            }
        );
        Section(terminal, reasons.PushesMeaning, pushes, MostPushes, 0, 3);
        string Rows(IReadOnlyList<ExplainedNeighbor> rows) =>
            rows.Count == 0
                ? "none"
                : string.Join(
                    ", ",
                    rows.Take(MostOnOneSide).Select(row => $"{Wording.Row(row)} ({Short(Explanation.LabelOf(row))})")
                );
        terminal.Print(
            $"  Training rows that weigh most for the answer: {Rows(prediction.RowsFor)}. Against it: {Rows(prediction.RowsAgainst)}."
        );
        if (reasons.Words is [var strongest, ..] words)
        {
            var rows = words.Select(word =>
                new[]
                {
                    Short(word.Word),
                    Short(word.Column),
                    reasons.Push(word.Amount),
                    SignedBar(word.Amount, strongest.Amount),
                }
            );
            Section(terminal, reasons.WordsMeaning, rows, words.Count, 0, 1, 3);
        }
    }

    private static string SignedBar(double amount, double largest) => Bar(Math.Abs(amount / largest), amount < 0 ? '░' : '█');

    private static void PrintNeighbors(Terminal terminal, ExplainedRow row)
    {
        var rows = row.Prediction.Neighbors.Select(neighbor =>
            new[]
            {
                Wording.Row(neighbor),
                Short(Explanation.LabelOf(neighbor)),
                Wording.Distance(neighbor.Distance),
                Wording.Percent(neighbor.Vote),
            }
        );
        Section(terminal, "Neighbours", rows.Prepend(["training row", "label", "distance", "vote"]), MostNeighbors + 1, 1);
        if (row.Prediction.NearestOtherClass is { } other)
        {
            terminal.Print(
                $"  The nearest row of another class is {Wording.Row(other)} ({Short(other.Label!)}), at {Wording.Distance(other.Distance)}."
            );
        }
    }

    private static void PrintContributions(Terminal terminal, Explanation explanation, ExplainedRow row)
    {
        var shown = explanation.NeighborsInDetail(MostInDetail);
        string[] Line(string name, string own, Func<ExplainedNeighbor, string[]> cells) =>
            [name, own, .. shown.SelectMany(cells)];

        var features = explanation
            .ColumnsByContribution(shown)
            .Select(column =>
                Line(Short(column.Name), Short(explanation.QueryText(column)), neighbor =>
                    [Short(explanation.TextOf(neighbor, column)), $"(+{Wording.Distance(column.PartOf(neighbor))})"]
                )
            );
        string[][] top =
        [
            Line("", "this row", neighbor => [Short($"row {Wording.Row(neighbor)}"), ""]),
            Line("label and distance", "", neighbor =>
                [Short(Explanation.LabelOf(neighbor)), $"({Wording.Distance(neighbor.Distance)})"]
            ),
        ];
        Section(
            terminal,
            "Values, and what each feature adds to the distance",
            top.Concat(features),
            MostFeatures + top.Length,
            0
        );
    }
}
