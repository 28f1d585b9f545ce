namespace ChoquetML;

/// <summary>What one of a self-tuned model's ways of predicting says about a query.</summary>
public sealed class Opinion
{
    internal Opinion(OpinionKind kind, double share, float[] scores)
    {
        Kind = kind;
        Share = share;
        Scores = Array.AsReadOnly(scores);
    }

    /// <summary>Which way of predicting it is.</summary>
    public OpinionKind Kind { get; }

    /// <summary>
    /// How much it counts; the shares sum to 1. A predicted number is the mean of the opinions by these shares, kept within the
    /// range of the training labels. Probabilities are blended as logarithms and calibrated, so for them the shares are a guide.
    /// </summary>
    public double Share { get; }

    /// <summary>Its answer alone: a probability for each class, or the one predicted number.</summary>
    public IReadOnlyList<float> Scores { get; }
}
