using System.Diagnostics;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>A fitted model as a graph.</summary>
internal static class ModelGraph
{
    /// <exception cref="NotSupportedException">The model has a text or an embedding.</exception>
    public static void RequireNoVectors(IFittedModel model)
    {
        if (model.Training.Vectors.Length > 0)
        {
            throw new NotSupportedException(
                "A model that learns from text or from an embedding cannot be exported to ONNX. Train it without those columns, or score it with ML.NET."
            );
        }
    }

    /// <summary>For each row of finite or missing values, a probability for every class, or the predicted number.</summary>
    /// <exception cref="NotSupportedException">The model has no such form, or it would be too large.</exception>
    public static Tensor Scores(IFittedModel model, Tensor values)
    {
        RequireNoVectors(model);
        values.Graph.RequireRoom(
            model is AutoModel { Stack.Learners.Parts.Processes: [var process, ..] }
                ? process.Points.Values.Length
                : model.Training.Values.Values.Length
        );
        return model switch
        {
            KnnModel knn => new KnnGraph(knn, values.Graph).Scores(values),
            AutoModel auto => new AutoGraph(auto, values.Graph).Scores(values),
            _ => throw new UnreachableException(),
        };
    }
}
