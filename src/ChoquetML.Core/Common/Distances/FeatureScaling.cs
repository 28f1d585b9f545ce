namespace ChoquetML;

/// <summary>
/// How numeric features are brought to one scale. It is fitted on the training rows, and new values are never clamped.
/// </summary>
public enum FeatureScaling
{
    /// <summary>
    /// <see cref="None"/> if a normalizer has given the features about equal ranges or standard deviations, otherwise
    /// <see cref="Range"/>.
    /// </summary>
    Automatic = 0,

    /// <summary>Each training range becomes [0, 1].</summary>
    Range = 1,

    /// <summary>Each standard deviation becomes 1.</summary>
    Standard = 2,

    /// <summary>Values are used as given.</summary>
    None = 3,

    /// <summary>
    /// The standard score plus the standardised rank, scaled to a standard deviation of 1. It suits skewed features.
    /// </summary>
    RankBlend = 4,
}
