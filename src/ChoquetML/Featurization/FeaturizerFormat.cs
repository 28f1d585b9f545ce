using ChoquetML.Bridge;

namespace ChoquetML.Featurization;

/// <summary>What a fitted featurizer holds.</summary>
/// <param name="OutputColumnName">The name of the feature vector.</param>
/// <param name="Encoders">The features' columns, in the order of their slots.</param>
/// <param name="Label">The label, if there is one.</param>
/// <param name="Columns">All columns of the training data in order, with a reason for each that is left out.</param>
internal sealed record FeaturizerContents(
    string OutputColumnName,
    ColumnEncoder[] Encoders,
    LabelEncoder? Label,
    (string Name, string? Reason)[] Columns
);

/// <summary>
/// The saved bytes of a featurizer, in a <see cref="SavedFrame"/>. docs/model-format.md describes the payload. A change to it after a
/// release needs a new version, and a reader that still takes the old ones.
/// </summary>
internal static class FeaturizerFormat
{
    private const int Version = 1;

    public static void Write(BinaryWriter output, FeaturizerContents contents)
    {
        var writer = new ModelWriter();
        writer.Text(contents.OutputColumnName);
        writer.List(contents.Encoders, encoder =>
        {
            writer.Text(encoder.Name);
            writer.Choice(encoder.Role);
            encoder.Write(writer);
        });
        writer.Flag(contents.Label is not null);
        contents.Label?.Write(writer);
        writer.List(contents.Columns, column =>
        {
            writer.Text(column.Name);
            writer.Text(column.Reason ?? "");
        });
        SavedFrame.Write(output, Version, writer.Written);
    }

    public static FeaturizerContents Read(BinaryReader input)
    {
        var reader = SavedFrame.Read(input, Version);
        try
        {
            var contents = new FeaturizerContents(
                reader.Text("output column"),
                reader.List("columns", int.MaxValue, () => ReadEncoder(reader.Text("column names"), reader)),
                reader.Flag("label") ? LabelEncoder.Read(reader) : null,
                reader.List("columns", int.MaxValue, () =>
                    (reader.Text("column names"), reader.Text("reasons") is [_, ..] reason ? reason : null)
                )
            );
            ModelReader.Require(contents.Encoders.Length > 0 && contents.OutputColumnName.Length > 0, "columns");
            reader.RequireEnd();
            return contents;
        }
        catch (ArgumentException)
        {
            throw ModelReader.Damaged("it has invalid columns");
        }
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
