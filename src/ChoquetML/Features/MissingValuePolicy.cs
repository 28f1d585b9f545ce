namespace ChoquetML;

/// <summary>What a missing (NaN) feature value does, in training and in prediction.</summary>
public enum MissingValuePolicy
{
    /// <summary>
    /// The training median stands in, or for a category the commonest one, and the count is logged. The self-tuning trainer
    /// also learns what being missing says.
    /// </summary>
    UseMedian = 0,

    /// <summary>A training row is skipped, with a count logged. A query gets NaN scores and a missing label.</summary>
    SkipRow = 1,

    /// <summary>An exception names the row and the feature.</summary>
    Fail = 2,
}
