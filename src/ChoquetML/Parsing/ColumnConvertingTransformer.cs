using ChoquetML.Bridge;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Parsing;

/// <summary>
/// A pipeline step that turns columns such as "45%", "$1,200" or "2024-01-15" into features. It learns nothing, and saves and
/// loads with ML.NET's own methods.
/// </summary>
/// <remarks>
/// Each input column is text, or has a type that suits its kind: <see cref="float"/>, <see cref="double"/>, <see cref="int"/> or
/// <see cref="long"/> for numbers, <see cref="DateTime"/> or <see cref="DateTimeOffset"/> for dates, and <see cref="TimeSpan"/>
/// or seconds as <see cref="float"/> or <see cref="double"/> for times. A text that its format cannot read throws a <see cref="FormatException"/> when that row's output is read.
/// </remarks>
internal sealed class ColumnConvertingTransformer : ITransformer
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
        return OnnxBridge.Exportable(MapperOf(input.Schema).Over(input), input, _ =>
            throw new NotSupportedException(
                "The step that reads units, dates and large numbers cannot be exported to ONNX. Export the steps after it, and give the graph the converted columns."
            )
        );
    }

    /// <summary>Converts one row at a time.</summary>
    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => MapperOf(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => ConversionFormat.Write(StepEnvelope.Converter.BeginSave(ctx), Conversions);

    private static DerivedColumn Bind(ColumnConversion conversion, DataViewSchema inputSchema)
    {
        string expected = ValueReader.Expected(conversion.Format);
        var source = inputSchema.GetColumnOrNull(conversion.InputColumnName)
            ?? throw new ArgumentOutOfRangeException(
                nameof(inputSchema),
                $"The data has no column '{conversion.InputColumnName}'. Add it, with {expected} as text."
            );
        var reader = new ValueReader(source, conversion.Format);
        if (!reader.SuitsType)
        {
            throw new ArgumentOutOfRangeException(
                nameof(inputSchema),
                $"The column '{source.Name}' is of the type {source.Type}. Give it as text, with {expected}."
            );
        }

        DataViewType type = conversion.Part == ValuePart.Weekday ? TextDataViewType.Instance : NumberDataViewType.Single;
        return new(conversion.OutputColumnName, type, [source], row => Getter(conversion, reader.Open(row)));
    }

    private static Delegate Getter(ColumnConversion conversion, Func<double> read) =>
        conversion.Part == ValuePart.Weekday
            ? new ValueGetter<ReadOnlyMemory<char>>((ref name) => name = NameOf(conversion.Apply(read())).AsMemory())
            : new ValueGetter<float>((ref feature) => feature = conversion.Apply(read()));

    private static string NameOf(float weekday) => float.IsNaN(weekday) ? "" : ((DayOfWeek)weekday).ToString();

    private AppendingMapper MapperOf(DataViewSchema inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        return new(inputSchema, Conversions.Select(conversion => Bind(conversion, inputSchema)));
    }
}

/// <summary>
/// The saved bytes of a <see cref="ColumnConvertingTransformer"/>, in a <see cref="SavedFrame"/>.
/// docs/model-format.md describes the payload. A change to it needs a new version, and a reader that still takes the old ones.
/// </summary>
internal static class ConversionFormat
{
    public const int Version = 2;
    public const int MostConversions = 100_000;

    private const int PartsOfDecimal = 4;

    public static void Write(BinaryWriter output, IReadOnlyList<ColumnConversion> conversions)
    {
        var payload = new ModelWriter();
        payload.List(conversions, conversion => Write(payload, conversion));
        SavedFrame.Write(output, Version, payload.Written);
    }

    public static ColumnConvertingTransformer Read(BinaryReader input)
    {
        var payload = SavedFrame.Read(input, Version);
        try
        {
            var conversions = payload.List("columns", MostConversions, () => ReadConversion(payload));
            payload.RequireEnd();
            return new ColumnConvertingTransformer(conversions);
        }
        catch (ArgumentException)
        {
            throw ModelReader.Damaged("it has invalid columns");
        }
    }

    public static void WriteFormat(ModelWriter writer, ValueFormat format)
    {
        writer.Choice(format.Kind);
        writer.Flag(format.DecimalMark == ',');
        writer.Text(format.Unit);
        writer.Choice(format.DateOrder);
        writer.Number(format.UtcOffset.TotalSeconds);
        writer.Array<int>(decimal.GetBits(format.Origin));
        writer.List(format.MissingWords, writer.Text);
        writer.Flag(format.ReadsRemainders);
    }

    public static ValueFormat ReadFormat(ModelReader reader, bool hasRemainders = true) =>
        new()
        {
            Kind = reader.Choice<ValueKind>("column kinds"),
            DecimalMark = reader.Flag("decimal marks") ? ',' : '.',
            Unit = reader.Text("units"),
            DateOrder = reader.Choice<DateOrder>("date orders"),
            UtcOffset = TimeSpan.FromSeconds(reader.Number("zones", -DateText.LargestOffset, DateText.LargestOffset)),
            Origin = new decimal(reader.Array<int>("origins", PartsOfDecimal)),
            MissingWords = reader.List("words for no value", int.MaxValue, () => reader.Text("words for no value")),
            ReadsRemainders = hasRemainders && reader.Flag("remainders"),
        };

    private static void Write(ModelWriter writer, ColumnConversion conversion)
    {
        writer.Text(conversion.OutputColumnName);
        writer.Text(conversion.InputColumnName);
        WriteFormat(writer, conversion.Format);
        writer.Choice(conversion.Part);
    }

    private static ColumnConversion ReadConversion(ModelReader reader) =>
        new(
            reader.Text("column names"),
            reader.Text("column names"),
            ReadFormat(reader, hasRemainders: reader.Version > 1),
            reader.Choice<ValuePart>("column parts")
        );
}
