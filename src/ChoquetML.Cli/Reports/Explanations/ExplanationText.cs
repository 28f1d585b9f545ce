namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>An explanation for the terminal; long lists are cut short.</summary>
internal static class ExplanationText
{
    public const int MostFeatures = 30;
    private const int MostPairs = 5;
    private const int MostSubsets = 10;
    private const int LongestName = 40;
    private const int LongestSubset = 300;
    private const int BarLength = 24;

    public static void Print(Terminal terminal, Explanation explanation)
    {
        if (explanation.Row is { } row)
        {
            PredictionText.Print(terminal, explanation, row);
            terminal.Print();
        }

        terminal.Print($"{explanation.ModelName}: {ModelFacts.Describe(explanation.Model)}");
        explanation.Caveats.ToList().ForEach(terminal.Print);
        ModelFacts.PrintChoices(terminal, explanation.Model.Parameters.Choices, "Chosen in training");
        PrintModel(terminal, explanation);
    }

    /// <summary>A bar for a share from 0 to 1.</summary>
    public static string Bar(double share, char block = '█') => new(block, share > 0 ? (int)Math.Round(BarLength * share) : 0);

    private static void PrintModel(Terminal terminal, Explanation explanation)
    {
        var measure = explanation.Measure;
        static string Name(ShownColumn column) => Short(column.Name);

        double top = explanation.Importance[0].ShapleyValue;
        double strongest = explanation.Importance.Max(each => each.Effect);
        var rows = explanation.Importance.Select(each =>
            new[]
            {
                Name(each.Column),
                Wording.Fixed(each.ShapleyValue),
                Bar(each.ShapleyValue / top),
                Wording.Fixed(each.Effect),
                Bar(each.Effect / strongest),
            }
        );
        Section(
            terminal,
            "Importance (Shapley values, which sum to 1)",
            rows.Prepend(["", "weight", "", "effect", ""]),
            MostFeatures + 1,
            0,
            2,
            4
        );
        terminal.Print($"  {explanation.EffectMeaning}");
        if (explanation.Subsets.Any())
        {
            var subsets = explanation.Subsets.Select(subset =>
                new[] { Wording.Percent(subset.Share), Wording.Shorten(subset.Names, LongestSubset) }
            );
            Section(terminal, "Columns that act together, and their share of all effects", subsets, MostSubsets, 1);
        }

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
                    .Select(pair =>
                        new[] { $"{Name(pair.First)} + {Name(pair.Second)}", Wording.Signed(pair.Strongest.Index.Value) }
                    ),
                MostPairs,
                0
            );
        }

        Section(
            terminal,
            "Duplicates",
            explanation.DuplicateGroups.Select(group => new[] { string.Join(" = ", group.Select(Name)) }),
            MostFeatures,
            0
        );
        Section(
            terminal,
            $"Smallest set found that keeps {Wording.Percent(measure.EssentialShare)} of the measure",
            explanation.ColumnsOf(measure.EssentialFeatures).Select(column => new[] { Name(column) }),
            MostFeatures,
            0
        );
    }

    public static void Section(Terminal terminal, string title, IEnumerable<string[]> rows, int most, params int[] textColumns)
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

    public static string Short(string text) => Wording.Shorten(text, LongestName);
}
