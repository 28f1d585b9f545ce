using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Models;

/// <summary>Writes a model's pipeline as an ONNX graph, with one input for each of the model's features.</summary>
internal static class OnnxFile
{
    /// <summary>The columns that the graph gives. ML.NET adds <c>.output</c> to their names.</summary>
    public static string[] OutputsOf(TrainedModel model) =>
        model.Parameters.IsRegression ? [model.Knn.ScoreColumnName]
        : model.Knn.Threshold is null ? [model.Knn.PredictedLabelColumnName, model.Knn.ScoreColumnName]
        : [model.Knn.PredictedLabelColumnName, model.Knn.ScoreColumnName, model.Knn.ProbabilityColumnName];

    public static void Save(TrainedModel model, Stream stream)
    {
        var ml = new MLContext();
        var noRows = model.Inputs.View(model.Inputs.File.Empty(), []);
        var pipeline = new TransformerChain<ITransformer>([.. model.Featurizer, default(Extras).ApplyTo(model.Knn)]);
        if (
            pipeline.GetOutputSchema(noRows.Schema).GetColumnOrNull(model.Knn.PredictedLabelColumnName) is { } label
            && label.HasKeyValues()
        )
        {
            pipeline = pipeline.Append<ITransformer>(
                ml.Transforms.Conversion.MapKeyToValue(label.Name).Fit(pipeline.Transform(noRows))
            );
        }

        try
        {
            ml.Model.ConvertToOnnx(pipeline, noRows, stream, OutputsOf(model));
        }
        catch (Exception error) when (error is NotSupportedException or InvalidOperationException or ArgumentException)
        {
            throw new BadDataException($"The model cannot be exported. {error.Message}", error);
        }
    }
}
