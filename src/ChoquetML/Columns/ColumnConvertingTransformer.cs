using ChoquetML.Bridge;
using ChoquetML.Columns;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML;

/// <summary>
/// A pipeline step that turns columns such as "45%", "$1,200" or "2024-01-15" into features. It learns nothing, and saves and
/// loads with ML.NET's own methods.
/// </summary>
/// <remarks>
/// Each input column is text, or has a type that suits its kind: <see cref="float"/>, <see cref="double"/>, <see cref="int"/> or
/// <see cref="long"/> for numbers, <see cref="DateTime"/> or <see cref="DateTimeOffset"/> for dates, and <see cref="TimeSpan"/>
/// for times. A text that its format cannot read throws a <see cref="FormatException"/> when that row's output is read.
/// </remarks>
public sealed class ColumnConvertingTransformer : ITransformer
{
    /// <param name="conversions">One for each column to add; at least one.</param>
    public ColumnConvertingTransformer(IEnumerable<ColumnConversion> conversions)
    {
        ArgumentNullException.ThrowIfNull(conversions);
        ColumnConversion[] all = [.. conversions];
        if (all.Length is 0 or > ConversionFormat.MostConversions || Array.IndexOf(all, null) >= 0)
        {
            throw new ArgumentException(
                Text.Of($"Give between 1 and {ConversionFormat.MostConversions:N0} conversions, none of them null."),
                nameof(conversions)
            );
        }

        Conversions = Array.AsReadOnly(all);
    }

    /// <summary>The columns that are added, in order.</summary>
    public IReadOnlyList<ColumnConversion> Conversions { get; }

    /// <summary>Always true, so prediction engines work.</summary>
    public bool IsRowToRowMapper => true;

    /// <summary>The input's columns followed by the converted ones.</summary>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => GetRowToRowMapper(inputSchema).OutputSchema;

    /// <summary>A lazy view of the input with the converted columns.</summary>
    public IDataView Transform(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return OnnxBridge.Exportable(new ConvertedDataView(new ConversionMapper(Conversions, input.Schema), input), input, _ =>
            throw new NotSupportedException(
                "The step that reads units, dates and large numbers cannot be exported to ONNX. Export the steps after it, and give the graph the converted columns."
            )
        );
    }

    /// <summary>Converts one row at a time.</summary>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        return new ConversionMapper(Conversions, inputSchema);
    }

    void ICanSaveModel.Save(ModelSaveContext ctx) => ConversionFormat.Write(ConversionEnvelope.BeginSave(ctx), Conversions);
}
