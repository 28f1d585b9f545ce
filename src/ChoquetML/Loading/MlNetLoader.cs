using ChoquetML;
using ChoquetML.Bridge;
using ChoquetML.Loading;
using ChoquetML.Scoring;
using Microsoft.ML;
using Microsoft.ML.Runtime;

[assembly: LoadableClass(
    typeof(ChoquetKnnTransformer),
    typeof(MlNetLoader),
    null,
    typeof(SignatureLoadModel),
    "Choquet KNN",
    MlNetBridge.LoaderName
)]

namespace ChoquetML.Loading;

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
