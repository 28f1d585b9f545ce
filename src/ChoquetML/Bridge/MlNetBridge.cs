// The only file that uses ML.NET's internals, which stock Model.Save and Model.Load need. MlNetInternals.txt lists them.
using System.Reflection;
using System.Runtime.CompilerServices;
using ChoquetML;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

[assembly: IgnoresAccessChecksTo("Microsoft.ML.Core")]
[assembly: IgnoresAccessChecksTo("Microsoft.ML.Data")]
[assembly: LoadableClass(
    typeof(ChoquetKnnTransformer),
    typeof(MlNetLoader),
    null,
    typeof(SignatureLoadModel),
    "Choquet KNN",
    MlNetBridge.LoaderName
)]

namespace ChoquetML;

// Permutation feature importance looks for this interface in a chain of transformers.
public sealed partial class ChoquetKnnTransformer : ISingleFeaturePredictionTransformer;

/// <summary>Every call to an internal sits in a lambda, so that a missing member fails inside <see cref="Guard"/>.</summary>
internal static class MlNetBridge
{
    /// <summary>Part of the model format, like the assembly's name.</summary>
    public const string LoaderName = "ChoquetKnnTransform";

    // ML.NET's own version check stays at this value; ModelFormat has the version that changes.
    private const uint EnvelopeVersion = 0x00010001;

    public static IHostEnvironment EnvironmentOf(TrainCatalogBase.CatalogInstantiatorBase trainers) =>
        Guard(() => CatalogUtils.GetEnvironment(trainers));

    public static SchemaShape.Column Shape(
        string name,
        SchemaShape.Column.VectorKind kind,
        DataViewType itemType,
        bool isKey = false,
        SchemaShape? annotations = null
    ) => Guard(() => new SchemaShape.Column(name, kind, itemType, isKey, annotations));

    public static BinaryWriter BeginSave(ModelSaveContext context) =>
        Guard(() =>
        {
            context.SetVersionInfo(Envelope.Version);
            return context.Writer;
        });

    public static T Guard<T>(Func<T> useInternals)
    {
        try
        {
            return useInternals();
        }
        catch (Exception error) when (error is MemberAccessException or TypeLoadException)
        {
            string? version = typeof(MLContext)
                .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()
                ?.InformationalVersion;
            throw new NotSupportedException(
                $"ML.NET {version?.Split('+')[0]} has changed internals that ChoquetML relies on. Update ChoquetML, or use Microsoft.ML 5.0.1 or 6.0.0. {error.Message}",
                error
            );
        }
    }

    internal static class Envelope
    {
        // The simple assembly name lets any build of ChoquetML load the zip.
        public static VersionInfo Version =>
            new("CHOQTKNN", EnvelopeVersion, EnvelopeVersion, EnvelopeVersion, "ChoquetML", LoaderName);
    }
}

/// <summary>ML.NET finds <see cref="Create"/> by its name and signature.</summary>
internal static class MlNetLoader
{
    public static ChoquetKnnTransformer Create(IHostEnvironment environment, ModelLoadContext context) =>
        ModelFormat.Read(
            MlNetBridge.Guard(() =>
            {
                context.CheckAtModel(MlNetBridge.Envelope.Version);
                return context.Reader;
            })
        );
}
