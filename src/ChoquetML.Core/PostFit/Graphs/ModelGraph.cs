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
        if (model is AutoModel auto)
        {
            values.Graph.RequireRoom(auto.Stack.Learners.Parts.Processes[0].Points.Values.Length);
            return new AutoGraph(auto, values.Graph).Scores(values);
        }

        values.Graph.RequireRoom(model.Training.Values.Values.Length);
        return new KnnGraph((KnnModel)model, values.Graph).Scores(values);
    }
}
