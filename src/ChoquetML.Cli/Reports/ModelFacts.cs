using ChoquetML.Features;
using ChoquetML.Tasks;

namespace ChoquetML.Cli.Reports;

/// <summary>What results say about a trained model.</summary>
internal static class ModelFacts
{
    public static JsonObject ToJson(TrainedModel model)
    {
        var facts = new JsonObject
        {
            ["distance"] = Contender.Of(model.Parameters.DistanceKind).Word,
            ["numberOfNeighbors"] = model.Parameters.NumberOfNeighbors,
            ["exact"] = model.Parameters.IsExact,
            ["approximations"] = Json.List(model.Approximations),
            ["choices"] = Json.List(model.Parameters.Choices),
        };
        if (model.Parameters.AnomalyThreshold is { } threshold)
        {
            facts["threshold"] = Json.Number(threshold);
            facts["falseAlarmRate"] = model.Parameters.FalseAlarmRate;
        }

        if (model.Knn.Threshold is { } level)
        {
            facts["threshold"] = level;
            facts["positive"] = model.Knn.PositiveClass;
        }

        return facts;
    }

    /// <summary>Null if the top score decides.</summary>
    public static string? DescribeThreshold(TrainedModel model) =>
        model.Knn.Threshold is not { } level || (model.IsBinary && level == BinaryTask.DefaultThreshold)
            ? null
            : $"{Phrase.Quote(model.Knn.PositiveClass!)} is predicted wherever its probability is above {level:0.##########}";

    public static string Describe(TrainedModel model)
    {
        var fitted = model.Parameters;
        string size =
            $"{Phrase.Count(fitted.NumberOfTrainingRows, "row")} and {Phrase.Count(ColumnsOf(fitted.Features).Length, "feature")}";
        if (fitted is { AnomalyThreshold: { } threshold, FalseAlarmRate: { } rate })
        {
            return $"an anomaly detector on {size}. Scores above {Wording.Fixed(threshold, 1)} are anomalies, as those of {Wording.Percent(rate)} of ordinary rows will be.";
        }

        string kind = fitted.IsRegression
            ? "regression"
            : $"classifier of {Phrase.Count(fitted.ClassNames.Count, "class", "classes")}";
        string end = (fitted.IsExact ? "." : ", approximated.") + (DescribeThreshold(model) is { } rule ? $" {rule}." : "");
        return IsSelfTuned(fitted)
            ? $"a self-tuned {kind} on {size}{end}"
            : $"a {kind} on {size}, with the {Contender.Of(fitted.DistanceKind).Name} distance and {Phrase.Count(fitted.NumberOfNeighbors, "neighbour")}{end}";
    }

    /// <summary>The summary of a command that wrote a model.</summary>
    public static Document Saved(string path, TrainedModel model, params IReadOnlyList<Block?> details) =>
        new(path, [$"Saved {path}: {Describe(model)}"], details);

    public static string[] ColumnsOf(IEnumerable<FeatureInfo> features) => new ColumnFolding(features).Names;

    public static Section? Choices(IReadOnlyList<string> choices, string where = "training") =>
        choices.Count == 0 ? null : new($"Chosen in {where}", [.. choices]);

    // Only Auto has opinions. Its number of neighbours is how many it lists, not how many vote.
    private static bool IsSelfTuned(ChoquetKnnModelParameters fitted) =>
        fitted.Choices.Any(choice => choice.StartsWith("Opinions:", StringComparison.Ordinal));
}
