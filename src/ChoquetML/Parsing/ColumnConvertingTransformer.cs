namespace ChoquetML.Parsing;

/// <summary>The step in which the zips of releases 1 and 2 turn columns such as "45%" or "2024-01-15" into features.</summary>
internal sealed class ColumnConvertingTransformer(IReadOnlyList<ColumnConversion> conversions) : ITransformer
{
    private const int Version = 2;
    private const int MostConversions = 100_000;

    public IReadOnlyList<ColumnConversion> Conversions => conversions;

    public bool IsRowToRowMapper => true;

    /// <summary>Reads the step's <see cref="SavedFrame"/>.</summary>
    public static ColumnConvertingTransformer Read(BinaryReader input)
    {
        var reader = SavedFrame.Read(input, Version);
        try
        {
            var conversions = reader.List("columns", MostConversions, () =>
                ColumnConversion.Loaded(
                    reader.Text("column names"),
                    reader.Text("column names"),
                    ValueFormat.Read(reader, hasRemainders: reader.Version > 1),
                    reader.Choice<ValuePart>("column parts")
                )
            );
            ModelReader.Require(conversions.Length > 0, "columns");
            reader.RequireEnd();
            return new(conversions);
        }
        catch (ArgumentException)
        {
            throw ModelReader.Damaged("it has invalid columns");
        }
    }

    public void Write(BinaryWriter output)
    {
        var writer = new ModelWriter();
        writer.List(conversions, conversion =>
        {
            writer.Text(conversion.OutputColumnName);
            writer.Text(conversion.InputColumnName);
            conversion.Format.Write(writer);
            writer.Choice(conversion.Part);
        });
        SavedFrame.Write(output, Version, writer.Written);
    }

    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => MapperOf(inputSchema).OutputSchema;

    public IDataView Transform(IDataView input) =>
        OnnxBridge.Exportable(MapperOf(input.Schema).Over(input), input, _ =>
            throw new NotSupportedException(
                "The step that reads units, dates and large numbers cannot be exported to ONNX. Export the steps after it, and give the graph the converted columns."
            )
        );

    public IRowToRowMapper GetRowToRowMapper(DataViewSchema inputSchema) => MapperOf(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => Write(StepEnvelope.Converter.BeginSave(ctx));

    private static DerivedColumn Bind(ColumnConversion conversion, DataViewSchema inputSchema)
    {
        var (name, input, expected) = (
            conversion.OutputColumnName,
            conversion.InputColumnName,
            ValueReader.Expected(conversion.Format)
        );
        var source = inputSchema.GetColumnOrNull(input)
            ?? throw ColumnErrors.Mismatch($"The data has no column '{input}'. Add it, with {expected} as text.");
        var reader = new ValueReader(source, conversion.Format);
        if (!reader.SuitsType)
        {
            throw ColumnErrors.Mismatch($"The column '{input}' is of the type {source.Type}. Give it as text, with {expected}.");
        }

        Func<T> Open<T>(DataViewRow row, Func<float, T> present)
        {
            var read = reader.Open(row);
            return () => present(conversion.Apply(read()));
        }

        return conversion.Part == ValuePart.Weekday
            ? DerivedColumn.OfTexts(name, [source], row => Open(row, NameOf))
            : DerivedColumn.OfNumbers(name, [source], row => Open(row, value => (double)value));
    }

    private static string NameOf(float weekday) => float.IsNaN(weekday) ? "" : ((DayOfWeek)weekday).ToString();

    private AppendingMapper MapperOf(DataViewSchema inputSchema) =>
        new(inputSchema, [.. conversions.Select(conversion => Bind(conversion, inputSchema))]);
}
