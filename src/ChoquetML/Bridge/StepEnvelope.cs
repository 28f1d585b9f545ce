using Microsoft.ML;

namespace ChoquetML.Bridge;

/// <summary>ML.NET's wrapping of a saved step that prepares columns. It uses the same internals as <see cref="MlNetBridge"/>.</summary>
/// <remarks>The signature and the loader's name are part of the model format, like the assembly's name.</remarks>
internal sealed class StepEnvelope(string signature, string loaderName)
{
    public const string ConverterLoader = "ChoquetColumnTransform";
    public const string FeaturizerLoader = "ChoquetTableTransform";

    // ML.NET's own version check stays at this value; the step's bytes have the version that changes.
    private const uint FixedVersion = 0x00010001;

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

    private VersionInfo Version() => new(signature, FixedVersion, FixedVersion, FixedVersion, "ChoquetML", loaderName);
}
