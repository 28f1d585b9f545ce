using ChoquetML.Bridge;
using ChoquetML.Model;

namespace ChoquetML.Scoring;

/// <summary>
/// The saved bytes of a <see cref="ChoquetKnnTransformer"/>, in a <see cref="SavedFrame"/>.
/// docs/model-format.md describes the payload. A change to it needs a new version, and a reader that still takes the old ones.
/// </summary>
internal static class ModelFormat
{
    public const int Version = 4;

    public static byte[] PayloadOf(ChoquetKnnTransformer transformer)
    {
        var writer = new ModelWriter();
        transformer.Settings.Write(writer);
        transformer.Model.Contents.Write(writer);
        return writer.Written.ToArray();
    }

    public static void Write(BinaryWriter output, byte[] payload) => SavedFrame.Write(output, Version, payload);

    public static ChoquetKnnTransformer Read(BinaryReader input)
    {
        var reader = SavedFrame.Read(input, Version);
        var settings = ScoringSettings.Read(reader);
        var contents = ModelContents.Read(reader);
        reader.RequireEnd();
        ModelReader.Require(contents.Labels.Count > 0 || !settings.OutputsProbabilities, "outputs");
        return new ChoquetKnnTransformer(new ChoquetKnnModelParameters(contents), settings);
    }
}
