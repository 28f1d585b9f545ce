using System.Security.Cryptography;

namespace ChoquetML.Bridge;

/// <summary>ML.NET's wrapping of a saved step.</summary>
/// <remarks>The signature and the loader's name are part of the model format, like the assembly's name.</remarks>
internal sealed class StepEnvelope(string signature, string loaderName)
{
    public const string ModelLoader = "ChoquetKnnTransform";
    public const string ConverterLoader = "ChoquetColumnTransform";
    public const string FeaturizerLoader = "ChoquetTableTransform";

    // ML.NET's own version check stays at this value; the step's bytes have the version that changes.
    private const uint FixedVersion = 0x00010001;

    public static StepEnvelope Model { get; } = new("CHOQTKNN", ModelLoader);

    public static StepEnvelope Converter { get; } = new("CHOQTCOL", ConverterLoader);

    public static StepEnvelope Featurizer { get; } = new("CHOQTTAB", FeaturizerLoader);

    public BinaryWriter BeginSave(ModelSaveContext context) =>
        MlNetBridge.Guard(() =>
        {
            context.SetVersionInfo(Version());
            return context.Writer;
        });

    public BinaryReader BeginLoad(ModelLoadContext context) =>
        MlNetBridge.Guard(() =>
        {
            context.CheckAtModel(Version());
            return context.Reader;
        });

    // The simple assembly name lets any build of ChoquetML load the zip.
    private VersionInfo Version() => new(signature, FixedVersion, FixedVersion, FixedVersion, "ChoquetML", loaderName);
}

/// <summary>A step's bytes inside an ML.NET zip: its format version, the payload's length, the payload, and its SHA-256.</summary>
internal static class SavedFrame
{
    public static void Write(BinaryWriter output, int version, ReadOnlySpan<byte> payload)
    {
        output.Write(version);
        output.Write(payload.Length);
        output.Write(payload);
        output.Write(SHA256.HashData(payload));
    }

    /// <summary>A reader of the payload, which knows its version.</summary>
    public static ModelReader Read(BinaryReader input, int newestVersion)
    {
        int version = new ModelReader(ReadExactly(input, sizeof(int))).Int("format version", 1);
        if (version > newestVersion)
        {
            throw new NotSupportedException(
                $"The model has format version {version}, but this ChoquetML reads versions up to {newestVersion}. Update ChoquetML to load it."
            );
        }

        byte[] payload = ReadExactly(input, new ModelReader(ReadExactly(input, sizeof(int))).Int("length"));
        return ReadExactly(input, SHA256.HashSizeInBytes).AsSpan().SequenceEqual(SHA256.HashData(payload))
            ? new ModelReader(payload) { Version = version }
            : throw ModelReader.Damaged("its checksum does not match");
    }

    /// <summary>ML.NET always hands over a stream that knows its length.</summary>
    private static byte[] ReadExactly(BinaryReader input, int count) =>
        count <= input.BaseStream.Length - input.BaseStream.Position
            ? input.ReadBytes(count)
            : throw ModelReader.Damaged("it is cut short, or states a size larger than it is");
}
