using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace ChoquetML.Cli.Reports;

/// <summary>Builds and prints the results of <c>--format json</c>.</summary>
internal static class Json
{
    public static JsonSerializerOptions OneLine { get; } = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    private static JsonSerializerOptions Indented { get; } = new(OneLine) { WriteIndented = true };

    public static void Print(this Terminal terminal, JsonObject result) =>
        terminal.Results.WriteLine(result.ToJsonString(Indented));

    /// <summary>A number, or null where JSON has none for it.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    /// <inheritdoc cref="Number(double)"/>
    public static JsonNode? Number(float value) => float.IsFinite(value) ? value : null;

    public static JsonArray List(IEnumerable<JsonNode?> items) => [.. items];

    public static JsonArray List(IEnumerable<string> texts) => List(texts.Select(text => (JsonNode)text));

    /// <summary>Moves the members of another object to the end of this one.</summary>
    public static JsonObject With(this JsonObject first, JsonObject second)
    {
        var members = second.ToList();
        second.Clear();
        members.ForEach(first.Add);
        return first;
    }

    public static JsonObject Of(CrossValidation validation) =>
        new()
        {
            ["folds"] = validation.Folds,
            ["repeats"] = validation.Repeats,
            ["seed"] = validation.Seed,
            ["group"] = validation.GroupName,
        };

    public static JsonObject Of(RowPrediction prediction, ChoquetKnnModelParameters model) =>
        model.AnomalyThreshold is { } threshold
            ? new()
            {
                ["score"] = Number(prediction.Scores[0]),
                ["anomaly"] = prediction.IsUsable ? prediction.Scores[0] > threshold : null,
            }
        : model.IsRegression ? new() { ["label"] = Number(prediction.Scores[0]) }
        : new()
        {
            ["label"] = prediction.IsUsable ? model.ClassNames[prediction.Class] : null,
            ["scores"] = Map(model.ClassNames, slot => Number(prediction.Scores[slot])),
        };

    /// <summary>A training row's number from 1, and its id if the model keeps ids.</summary>
    public static JsonObject OfRow(int row, ChoquetKnnModelParameters model) =>
        model.IdColumnName is null ? new() { ["row"] = row + 1 } : new() { ["row"] = row + 1, ["id"] = model.IdOf(row) };

    public static JsonObject Map<T>(IReadOnlyList<T> items, Func<T, string> name, Func<T, double> figure) =>
        Map(items.Select(name), place => Number(figure(items[place])));

    public static JsonObject Map(IEnumerable<string> names, Func<int, JsonNode?> value) =>
        new(names.Select((name, place) => KeyValuePair.Create(name, value(place))));
}
