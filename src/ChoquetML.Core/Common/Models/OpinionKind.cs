namespace ChoquetML;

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
