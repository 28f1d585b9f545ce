using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Knn;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>A fitted model as a graph.</summary>
internal static class ModelGraph
{
    /// <summary>For each row of finite or missing values, a probability for every class, or the predicted number.</summary>
    /// <param name="vectors">The slots of each text and embedding, by its feature.</param>
    /// <exception cref="NotSupportedException">The model has no such form, or it would be too large.</exception>
    public static Tensor Scores(IFittedModel model, Tensor values, IReadOnlyDictionary<int, Tensor> vectors)
    {
        if (model is AutoModel auto)
        {
            values.Graph.RequireRoom(auto.Stack.Learners.Parts.Processes[0].Points.Values.Length);
            return new AutoGraph(auto, values.Graph, vectors).Scores(values);
        }

        values.Graph.RequireRoom(model.Training.Values.Values.Length);
        return new KnnGraph((KnnModel)model, values.Graph).Scores(values);
    }
}
