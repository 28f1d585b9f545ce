namespace ChoquetML.Schemas;

/// <summary>
/// All that training decided about a table's columns. It is inferred once and saved, and every later row is read by it.
/// </summary>
/// <remarks>A change to its bytes after a release needs a new version.</remarks>
/// <param name="OutputColumnName">The name of the feature vector.</param>
/// <param name="Encoders">The features' columns, in the order of their slots.</param>
/// <param name="Columns">All columns of the training data in order, with a reason for each that is left out.</param>
internal sealed record TableSchema(
    string OutputColumnName,
    ColumnEncoder[] Encoders,
    LabelEncoder? Label,
    (string Name, string? Reason)[] Columns
)
{
    private const int Version = 2;

    public RowRoles Roles { get; init; } = RowRoles.None;

    public IReadOnlyList<string> FeatureColumns => Array.ConvertAll(Encoders, encoder => encoder.Name);

    /// <summary>A schema of nothing but features.</summary>
    public static TableSchema Of(string outputColumnName, ColumnEncoder[] encoders) =>
        new(outputColumnName, encoders, null, Array.ConvertAll(encoders, encoder => (encoder.Name, (string?)null)));

    public static TableSchema Read(BinaryReader input)
    {
        var reader = SavedFrame.Read(input, Version);
        string? TextOrNull(string what) => reader.Text(what) is [_, ..] text ? text : null;
        try
        {
            var schema = new TableSchema(
                reader.Text("output column"),
                reader.List("columns", int.MaxValue, () => ReadEncoder(reader.Text("column names"), reader)),
                reader.Flag("label") ? LabelEncoder.Read(reader) : null,
                reader.List("columns", int.MaxValue, () => (reader.Text("column names"), TextOrNull("reasons")))
            )
            {
                Roles = reader.Version == 1 ? RowRoles.None : new(TextOrNull("roles"), TextOrNull("roles"), TextOrNull("roles")),
            };
            ModelReader.Require(schema.Encoders.Length > 0 && schema.OutputColumnName.Length > 0, "columns");
            reader.RequireEnd();
            return schema;
        }
        catch (ArgumentException)
        {
            throw ModelReader.Damaged("it has invalid columns");
        }
    }

    public void Write(BinaryWriter output)
    {
        var writer = new ModelWriter();
        writer.Text(OutputColumnName);
        writer.List(Encoders, encoder =>
        {
            writer.Text(encoder.Name);
            writer.Choice(encoder.Role);
            encoder.Write(writer);
        });
        writer.Flag(Label is not null);
        Label?.Write(writer);
        writer.List(Columns, column =>
        {
            writer.Text(column.Name);
            writer.Text(column.Reason ?? "");
        });
        Array.ForEach(Roles.Names, writer.Text);
        SavedFrame.Write(output, Version, writer.Written);
    }

    private static ColumnEncoder ReadEncoder(string name, ModelReader reader) =>
        reader.Choice<ColumnRole>("column roles") switch
        {
            ColumnRole.Number or ColumnRole.Date or ColumnRole.Time => ValueEncoder.Read(name, reader),
            ColumnRole.Category => CategoryEncoder.Read(name, reader),
            ColumnRole.Text => TextEncoder.Read(name, reader),
            ColumnRole.Vector => VectorEncoder.Read(name, reader),
            _ => throw ModelReader.Damaged("it has invalid column roles"),
        };
}
