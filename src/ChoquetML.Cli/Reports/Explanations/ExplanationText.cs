namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>An explanation for the terminal; long lists are cut short.</summary>
internal static class ExplanationText
{
    private const int MostFeatures = 30;
    private const int MostPairs = 5;
    private const int MostNeighbors = 10;
    private const int MostInDetail = 3;
    private const int LongestName = 40;
    private const int BarLength = 24;

    public static void Print(Terminal terminal, Explanation explanation)
    {
        terminal.Print($"{explanation.ModelName}: {ModelFacts.Describe(explanation.Model)}");
        explanation.Caveats.ToList().ForEach(terminal.Print);
        ModelFacts.PrintChoices(terminal, explanation.Model.Parameters.Choices, "Chosen in training");
        PrintModel(terminal, explanation);
        if (explanation.Row is { } row)
        {
            PrintNeighbors(terminal, explanation, row);
            PrintContributions(terminal, explanation, row);
        }
    }

    private static void PrintModel(Terminal terminal, Explanation explanation)
    {
        var measure = explanation.Measure;
        string Name(FeatureInfo feature) => Short(explanation.NameOf(feature));

        double top = measure.Importance[0].ShapleyValue.Value;
        Section(
            terminal,
            "Importance (Shapley values, which sum to 1)",
            measure.Importance.Select(each =>
                new[]
                {
                    Name(each.Feature),
                    Wording.Fixed(each.ShapleyValue.Value),
                    new string('█', (int)Math.Round(BarLength * Math.Max(0, each.ShapleyValue.Value) / top)),
                }
            ),
            MostFeatures,
            0,
            2
        );

        foreach (
            var (kind, title) in new[]
            {
                (InteractionKind.Complementary, "Pairs that work together"),
                (InteractionKind.Redundant, "Redundant pairs"),
            }
        )
        {
            Section(
                terminal,
                title,
                explanation
                    .Pairs(kind)
                    .Select(pair => new[] { $"{Name(pair.First)} + {Name(pair.Second)}", Wording.Signed(pair.Index.Value) }),
                MostPairs,
                0
            );
        }

        Section(
            terminal,
            "Duplicates",
            measure.DuplicateGroups.Select(group => new[] { string.Join(" = ", group.Select(Name)) }),
            MostFeatures,
            0
        );
        Section(
            terminal,
            $"Smallest set found that keeps {Wording.Percent(measure.EssentialShare)} of the measure",
            measure.EssentialFeatures.Select(feature => new[] { Name(feature) }),
            MostFeatures,
            0
        );
    }

    private static void PrintNeighbors(Terminal terminal, Explanation explanation, ExplainedRow row)
    {
        terminal.Print();
        terminal.Print($"Row {row.Number} of {row.Block.Name} is predicted as {explanation.Outcome}.");
        if (!explanation.Model.Parameters.IsRegression)
        {
            terminal.Print(
                "Scores: "
                    + string.Join(
                        ", ",
                        explanation.TopClasses(MostPairs).Select(each => $"{Short(each.Name)} ({Wording.Fixed(each.Score)})")
                    )
            );
        }

        var rows = row.Prediction.Neighbors.Select(neighbor =>
            new[]
            {
                $"{neighbor.Row + 1}",
                Short(Explanation.LabelOf(neighbor)),
                Wording.Distance(neighbor.Distance),
                Wording.Percent(neighbor.Vote),
            }
        );
        Section(terminal, "Neighbours", rows.Prepend(["training row", "label", "distance", "vote"]), MostNeighbors + 1, 1);
        if (row.Prediction.NearestOtherClass is { } other)
        {
            terminal.Print(
                $"  The nearest row of another class is {other.Row + 1} ({Short(other.Label!)}), at {Wording.Distance(other.Distance)}."
            );
        }
    }

    private static void PrintContributions(Terminal terminal, Explanation explanation, ExplainedRow row)
    {
        var shown = explanation.NeighborsInDetail(MostInDetail);
        string[] Line(string name, string own, Func<ExplainedNeighbor, string[]> cells) =>
            [name, own, .. shown.SelectMany(cells)];

        var features = explanation
            .FeaturesByContribution(shown)
            .Select(feature =>
                Line(
                    Short(explanation.FeatureNames[feature]),
                    Short(Explanation.Format(explanation.QueryValue(feature))),
                    neighbor =>
                        [
                            Short(Explanation.Format(explanation.ValueOf(neighbor, feature))),
                            $"(+{Wording.Distance(neighbor.Contributions[feature])})",
                        ]
                )
            );
        string[][] top =
        [
            Line("", "this row", neighbor => [$"row {neighbor.Row + 1}", ""]),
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

    private static void Section(Terminal terminal, string title, IEnumerable<string[]> rows, int most, params int[] textColumns)
    {
        var all = rows.ToList();
        terminal.Print();
        terminal.Print(all.Count == 0 ? $"{title}: none" : title);
        if (all.Count > 0)
        {
            terminal.Print(
                all.Take(most).Select(cells => cells.Prepend("")),
                Array.ConvertAll(textColumns, column => column + 1)
            );
        }

        if (all.Count > most)
        {
            terminal.Print($"  and {all.Count - most} more, which --format json lists");
        }
    }

    private static string Short(string text) => Wording.Shorten(text, LongestName);
}
