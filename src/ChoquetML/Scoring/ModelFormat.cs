using System.Security.Cryptography;
using ChoquetML.Model;

namespace ChoquetML.Scoring;

/// <summary>
/// Our bytes inside an ML.NET zip: the format version, the payload's length, the payload, and its SHA-256.
/// docs/model-format.md describes the payload. A change to it needs a new version, and a reader that still takes the old ones.
/// </summary>
internal static class ModelFormat
{
    public const int Version = 2;

    public static byte[] PayloadOf(ChoquetKnnTransformer transformer)
    {
        var writer = new ModelWriter();
        transformer.Settings.Write(writer);
        transformer.Model.Contents.Write(writer);
        return writer.Written.ToArray();
    }

    public static void Write(BinaryWriter output, byte[] payload)
    {
        output.Write(Version);
        output.Write(payload.Length);
        output.Write(payload);
        output.Write(SHA256.HashData(payload));
    }

    public static ChoquetKnnTransformer Read(BinaryReader input)
    {
        int version = new ModelReader(ReadExactly(input, sizeof(int))).Int("format version", 1);
        if (version > Version)
        {
            throw new NotSupportedException(
                Text.Of(
                    $"The model has format version {version}, but this ChoquetML reads versions up to {Version}. Update ChoquetML to load it."
                )
            );
        }

        byte[] payload = ReadExactly(input, new ModelReader(ReadExactly(input, sizeof(int))).Int("length"));
        if (!ReadExactly(input, SHA256.HashSizeInBytes).AsSpan().SequenceEqual(SHA256.HashData(payload)))
        {
            throw ModelReader.Damaged("its checksum does not match");
        }

        var reader = new ModelReader(payload) { Version = version };
        var settings = ScoringSettings.Read(reader);
        var contents = ModelContents.Read(reader);
        reader.RequireEnd();
        return new ChoquetKnnTransformer(new ChoquetKnnModelParameters(contents), settings);
    }

    /// <summary>ML.NET always hands over a stream that knows its length.</summary>
    private static byte[] ReadExactly(BinaryReader input, int count) =>
        count <= input.BaseStream.Length - input.BaseStream.Position
            ? input.ReadBytes(count)
            : throw ModelReader.Damaged("it is cut short, or states a size larger than it is");
}
