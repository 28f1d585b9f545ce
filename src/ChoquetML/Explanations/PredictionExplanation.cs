using ChoquetML.Model;
using ChoquetML.Tasks;

namespace ChoquetML;

/// <summary>One prediction and the training rows behind it.</summary>
public sealed class PredictionExplanation
{
    internal PredictionExplanation(ModelContents model, float[] values)
    {
        var predictor = model.Fitted.CreatePredictor();
        float[] scores = new float[model.ScoreCount];
        int highest = predictor.Predict(values, scores);
        double[] query = model.Fitted.Distance.PointOf(values);
        var votes = predictor.Votes();
        Scores = scores;
        Opinions = predictor.Opinions();
        Values = FeatureValue.OfRow(model.Layout, values);
        Neighbors = [.. votes.Select(voter => new ExplainedNeighbor(model, query, voter.Neighbor, voter.Vote))];
        if (model.Task.ClassOf(new Prediction(scores, highest, null)) is not { } predicted)
        {
            return;
        }

        PredictedLabel = model.Labels.Names[predicted];
        if (predictor.NearestOutside(predicted) is { } other)
        {
            double vote = votes.FirstOrDefault(voter => voter.Neighbor.Row == other.Row).Vote;
            NearestOtherClass = new ExplainedNeighbor(model, query, other, vote);
        }
    }

    /// <summary>The predicted class; null for regression.</summary>
    public string? PredictedLabel { get; }

    /// <summary>A probability for each of the model's classes, or for regression the one predicted number.</summary>
    public IReadOnlyList<float> Scores { get; }

    /// <summary>
    /// What each way of predicting says, and how much it counts, for a self-tuned model. Empty if the neighbours alone decide.
    /// </summary>
    public IReadOnlyList<Opinion> Opinions { get; }

    /// <summary>The query's values, in the order of the model's features.</summary>
    public IReadOnlyList<FeatureValue> Values { get; }

    /// <summary>The rows that voted, nearest first.</summary>
    public IReadOnlyList<ExplainedNeighbor> Neighbors { get; }

    /// <summary>The nearest row that is not of the predicted class; null for regression, or if there is none.</summary>
    public ExplainedNeighbor? NearestOtherClass { get; }
}
