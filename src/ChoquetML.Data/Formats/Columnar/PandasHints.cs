using System.Text.Json;
using System.Text.Json.Nodes;

namespace ChoquetML.Data.Formats.Columnar;

/// <summary>What pandas notes in a Parquet file that the format itself cannot say.</summary>
internal sealed class PandasHints
{
    private const string UnnamedIndex = "__index_level_";

    private readonly HashSet<string> _indexes = [];
    private readonly Dictionary<string, string> _types = [];

    public PandasHints(string? json)
    {
        try
        {
            var notes = JsonNode.Parse(json ?? "{}");
            _indexes.UnionWith((notes?["index_columns"]?.AsArray() ?? []).OfType<JsonValue>().Select(name => name.ToString()));
            foreach (var column in notes?["columns"]?.AsArray() ?? [])
            {
                _types[$"{column?["field_name"]}"] = $"{column?["numpy_type"]}";
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            // The table is whole without the hints.
        }
    }

    /// <summary>The name that a column has in the CSV file that pandas would write.</summary>
    public static string NameOf(string field) =>
        field.StartsWith(UnnamedIndex, StringComparison.Ordinal) ? "" : CellText.Clean(field);

    public bool IsIndex(string field) => _indexes.Contains(field) || field.StartsWith(UnnamedIndex, StringComparison.Ordinal);

    /// <summary>The unit of a column of durations, which Parquet stores as plain numbers; or null.</summary>
    public long? NanosecondsPerUnit(string field) =>
        _types.GetValueOrDefault(field) switch
        {
            "timedelta64[ns]" => 1,
            "timedelta64[us]" => 1_000,
            "timedelta64[ms]" => 1_000_000,
            "timedelta64[s]" => 1_000_000_000,
            _ => null,
        };
}
