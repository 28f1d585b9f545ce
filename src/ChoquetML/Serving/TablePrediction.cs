namespace ChoquetML;

/// <summary>All that a <see cref="TablePredictor"/> says of one row. It serialises to JSON as it is.</summary>
public sealed class TablePrediction
{
    internal TablePrediction() { }

    /// <summary>The predicted class; null for a number or an anomaly score.</summary>
    public string? Label { get; internal init; }

    /// <summary>The predicted number. For classes it is the probability of <see cref="ReasonsFor"/>, and for a detector the score.</summary>
    public float Value { get; internal init; }

    /// <summary>The lower end of the interval around a number; null for classes, or if there were too few rows to tell it.</summary>
    public float? Lower { get; internal init; }

    /// <summary>The upper end of that interval.</summary>
    public float? Upper { get; internal init; }

    /// <summary>Every class, the likeliest first; empty for a number.</summary>
    public IReadOnlyList<ClassProbability> Classes { get; internal init; } = [];

    /// <summary>The classes that the row may be; empty for a number.</summary>
    public IReadOnlyList<string> Set { get; internal init; } = [];

    /// <summary>Whether the row lies farther from the training rows than 95% of them do, or a detector calls it an anomaly.</summary>
    public bool IsStrange { get; internal init; }

    /// <summary>
    /// The class that positive reasons speak for. Of two it is always the same: the one with the threshold, or else the rarer. Of more
    /// it is the predicted one.
    /// </summary>
    public string? ReasonsFor { get; internal init; }

    /// <summary>How far each column moved the answer from a typical row's, the largest first. They are quick estimates.</summary>
    public IReadOnlyList<ColumnPush> Reasons { get; internal init; } = [];
}

/// <summary>A class and its probability.</summary>
public sealed class ClassProbability
{
    internal ClassProbability(string label, float probability) => (Label, Probability) = (label, probability);

    /// <summary>The class.</summary>
    public string Label { get; }

    /// <summary>From 0 to 1.</summary>
    public float Probability { get; }
}
