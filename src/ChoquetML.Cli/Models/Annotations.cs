using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Reads and writes the annotations of ML.NET's columns.</summary>
internal static class Annotations
{
    public static bool Has(DataViewSchema.Column column, string name) =>
        column.Annotations.Schema.GetColumnOrNull(name) is not null;

    public static T Value<T>(DataViewSchema.Column column, string name)
    {
        T value = default!;
        column.Annotations.GetValue(name, ref value);
        return value;
    }

    /// <summary>A list of texts, which is empty if the annotation is absent.</summary>
    public static string[] Texts(DataViewSchema.Column column, string name) =>
        Has(column, name)
            ? [.. Value<VBuffer<ReadOnlyMemory<char>>>(column, name).DenseValues().Select(text => text.ToString())]
            : [];

    public static string[] SlotNames(DataViewSchema.Column column) => column.HasSlotNames() ? Texts(column, "SlotNames") : [];
}
