using ChoquetML;
using ChoquetML.Bridge;
using ChoquetML.Featurization;
using ChoquetML.Loading;
using Microsoft.ML;
using Microsoft.ML.Runtime;

[assembly: LoadableClass(
    typeof(TableFeaturizingTransformer),
    typeof(FeaturizerLoader),
    null,
    typeof(SignatureLoadModel),
    "Choquet table featurizer",
    StepEnvelope.FeaturizerLoader
)]

namespace ChoquetML.Loading;

/// <summary>ML.NET finds <see cref="Create"/> by its name and signature.</summary>
internal static class FeaturizerLoader
{
    public static TableFeaturizingTransformer Create(IHostEnvironment environment, ModelLoadContext context) =>
        new(FeaturizerFormat.Read(StepEnvelope.Featurizer.BeginLoad(context)), []);
}
