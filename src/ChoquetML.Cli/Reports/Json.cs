using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;

namespace ChoquetML.Cli.Reports;

/// <summary>Builds and prints the results of <c>--format json</c>.</summary>
internal static class Json
{
    public static JsonSerializerOptions OneLine { get; } = new() { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    private static JsonSerializerOptions Indented { get; } = new(OneLine) { WriteIndented = true };

    public static void Print(this Terminal terminal, JsonObject result) => terminal.Output.WriteLine(result.ToJsonString(Indented));

    /// <summary>A number, or null where JSON has none for it.</summary>
    public static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    /// <inheritdoc cref="Number(double)"/>
    public static JsonNode? Number(float value) => float.IsFinite(value) ? value : null;

    public static JsonArray List(IEnumerable<JsonNode?> items) => [.. items];

    public static JsonArray List(IEnumerable<string> texts) => List(texts.Select(text => (JsonNode)text));

    public static JsonObject Map(IEnumerable<string> names, Func<int, JsonNode?> value) =>
        new(names.Select((name, place) => KeyValuePair.Create(name, value(place))));
}
