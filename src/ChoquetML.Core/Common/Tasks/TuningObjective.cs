namespace ChoquetML;

/// <summary>What tuning aims at in classification. Regression always aims at the squared error.</summary>
public enum TuningObjective
{
    /// <summary>
    /// The mean recall of the classes, which ML.NET calls macro-accuracy. Scores treat all classes as equally likely beforehand.
    /// </summary>
    BalancedAccuracy = 0,

    /// <summary>The share of rows predicted rightly, which ML.NET calls micro-accuracy. The likeliest class wins.</summary>
    Accuracy = 1,

    /// <summary>Well-calibrated probabilities.</summary>
    LogLoss = 2,
}
