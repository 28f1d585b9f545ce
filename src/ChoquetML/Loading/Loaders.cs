using ChoquetML;
using ChoquetML.Loading;
using ChoquetML.Scoring;

[assembly: LoadableClass(
    typeof(ChoquetKnnTransformer),
    typeof(ModelLoader),
    null,
    typeof(SignatureLoadModel),
    "Choquet KNN",
    StepEnvelope.ModelLoader
)]
[assembly: LoadableClass(
    typeof(TableFeaturizingTransformer),
    typeof(FeaturizerLoader),
    null,
    typeof(SignatureLoadModel),
    "Choquet table featurizer",
    StepEnvelope.FeaturizerLoader
)]
[assembly: LoadableClass(
    typeof(ColumnConvertingTransformer),
    typeof(ConversionLoader),
    null,
    typeof(SignatureLoadModel),
    "Choquet column conversion",
    StepEnvelope.ConverterLoader
)]

namespace ChoquetML.Loading;

// ML.NET finds each Create by its name and signature.
internal static class ModelLoader
{
    public static ChoquetKnnTransformer Create(IHostEnvironment environment, ModelLoadContext context) =>
        ModelFormat.Read(StepEnvelope.Model.BeginLoad(context));
}

internal static class FeaturizerLoader
{
    public static TableFeaturizingTransformer Create(IHostEnvironment environment, ModelLoadContext context) =>
        new(TableSchema.Read(StepEnvelope.Featurizer.BeginLoad(context)), []);
}

internal static class ConversionLoader
{
    public static ColumnConvertingTransformer Create(IHostEnvironment environment, ModelLoadContext context) =>
        ColumnConvertingTransformer.Read(StepEnvelope.Converter.BeginLoad(context));
}
