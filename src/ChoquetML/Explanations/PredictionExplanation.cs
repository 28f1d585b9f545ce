namespace ChoquetML;

/// <summary>One prediction and the training rows behind it.</summary>
public sealed class PredictionExplanation
{
    internal PredictionExplanation(ChoquetKnnModelParameters model, float[] values)
    {
        var predictor = new Predictor(model.Core);
        float[] scores = new float[Math.Max(1, model.ClassNames.Count)];
        int winner = predictor.Predict(values, scores);
        double[] query = model.Core.Space.Project(values);
        var votes = predictor.Votes();
        Scores = scores;
        PredictedLabel = model.IsRegression ? null : model.ClassNames[winner];
        Values = FeatureValue.OfRow(model.Layout, values);
        Neighbors = [.. votes.Select(voter => new ExplainedNeighbor(model, query, voter.Neighbor, voter.Vote))];
        if (!model.IsRegression && predictor.NearestOutside(winner) is { } other)
        {
            NearestOtherClass = new ExplainedNeighbor(
                model,
                query,
                other,
                votes.FirstOrDefault(voter => voter.Neighbor.Row == other.Row).Vote
            );
        }
    }

    /// <summary>The predicted class; null for regression.</summary>
    public string? PredictedLabel { get; }

    /// <summary>The <c>Score</c> column: a probability for each class, or for regression the one predicted number.</summary>
    public IReadOnlyList<float> Scores { get; }

    /// <summary>The query's values, in the order of the model's features.</summary>
    public IReadOnlyList<FeatureValue> Values { get; }

    /// <summary>The rows that voted, nearest first.</summary>
    public IReadOnlyList<ExplainedNeighbor> Neighbors { get; }

    /// <summary>The nearest row that is not of the predicted class; null for regression, or if there is none.</summary>
    public ExplainedNeighbor? NearestOtherClass { get; }
}
