using Microsoft.ML;

namespace ChoquetML.Bridge;

/// <summary>ML.NET's wrapping of the saved step that converts columns. It uses the same internals as <see cref="MlNetBridge"/>.</summary>
internal static class ConversionEnvelope
{
    /// <summary>Part of the model format, like the assembly's name.</summary>
    public const string LoaderName = "ChoquetColumnTransform";

    // ML.NET's own version check stays at this value; the step's bytes have the version that changes.
    private const uint FixedVersion = 0x00010001;

    public static BinaryWriter BeginSave(ModelSaveContext context) =>
        MlNetBridge.Guard(() =>
        {
            context.SetVersionInfo(Version());
            return context.Writer;
        });

    public static BinaryReader BeginLoad(ModelLoadContext context) =>
        MlNetBridge.Guard(() =>
        {
            context.CheckAtModel(Version());
            return context.Reader;
        });

    private static VersionInfo Version() => new("CHOQTCOL", FixedVersion, FixedVersion, FixedVersion, "ChoquetML", LoaderName);
}
