using ChoquetML;
using ChoquetML.Bridge;
using ChoquetML.Loading;
using Microsoft.ML;
using Microsoft.ML.Runtime;

[assembly: LoadableClass(
    typeof(ColumnConvertingTransformer),
    typeof(ConversionLoader),
    null,
    typeof(SignatureLoadModel),
    "Choquet column conversion",
    StepEnvelope.ConverterLoader
)]

namespace ChoquetML.Loading;

/// <summary>ML.NET finds <see cref="Create"/> by its name and signature.</summary>
internal static class ConversionLoader
{
    public static ColumnConvertingTransformer Create(IHostEnvironment environment, ModelLoadContext context) =>
        ConversionFormat.Read(StepEnvelope.Converter.BeginLoad(context));
}
