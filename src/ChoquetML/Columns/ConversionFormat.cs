using ChoquetML.Bridge;

namespace ChoquetML.Columns;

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
