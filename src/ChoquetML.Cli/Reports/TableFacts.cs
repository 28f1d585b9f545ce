namespace ChoquetML.Cli.Reports;

/// <summary>What results say about the table that was learned from.</summary>
internal static class TableFacts
{
    public static JsonObject ToJson(Dataset table)
    {
        var facts = new JsonObject
        {
            ["task"] =
                table.Label is null ? "anomaly"
                : table.IsRegression ? "regression"
                : "classification",
            ["labelColumn"] = table.Label?.Name,
            ["rows"] = table.LabelledRows().Length,
            ["features"] = table.Schema.Encoders.Length,
            ["featureNames"] = Json.List(table.Schema.FeatureColumns),
        };
        if (table.Label is CategoryLabels classes)
        {
            int[] counts = classes.CountRows();
            facts["classes"] = Json.Map(classes.Categories, code => counts[code]);
        }

        return facts;
    }

    public static string Describe(Dataset table)
    {
        string rows = Phrase.Count(table.LabelledRows().Length, "row");
        string label = table.Label is CategoryLabels classes
            ? Phrase.Count(classes.Categories.Count, "class", "classes")
            : $"predicting {Phrase.Quote(table.Label!.Name)}";
        return $"{table.Name}: {rows}, {Phrase.Count(table.Schema.Encoders.Length, "feature")}, {label}";
    }
}
