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
    /// range of the training labels unless it is a forecast. Probabilities are blended as logarithms and calibrated, so for them the shares are a guide.
    /// </summary>
    public double Share { get; }

    /// <summary>Its answer alone: a probability for each class, or the one predicted number.</summary>
    public IReadOnlyList<float> Scores { get; }
}

/// <summary>A way of predicting that the self-tuning trainer blends with others. Later versions may add kinds.</summary>
public enum OpinionKind
{
    /// <summary>The sum of the effects of single features, of their words, and of the subsets of features that act together.</summary>
    Effects = 0,

    /// <summary>The training rows vote with their labels, and rows that say the same share one vote.</summary>
    Votes = 1,

    /// <summary>In regression: the effects, corrected by the rows' votes on what the effects leave over.</summary>
    CorrectedEffects = 2,

    /// <summary>The labels of the training rows that equal the query. It counts only for such queries.</summary>
    EqualRows = 3,

    /// <summary>The class shares, or the mean label. It counts where training did not show clearly that the features say more.</summary>
    Baseline = 4,
}
