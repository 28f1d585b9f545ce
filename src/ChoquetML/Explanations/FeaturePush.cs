namespace ChoquetML;

/// <summary>How far one feature's value moves one prediction from a typical row's.</summary>
public sealed class FeaturePush
{
    internal FeaturePush(FeatureInfo feature, FeatureValue value, Estimate push)
    {
        Feature = feature;
        Value = value;
        Amount = push.Value;
        StandardError = push.StandardError;
    }

    /// <summary>The feature.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>The query's value of it.</summary>
    public FeatureValue Value { get; }

    /// <summary>What it adds to the predicted class's score, or to the predicted number. Negative if it takes away.</summary>
    public double Amount { get; }

    /// <summary>The standard error of the sampling behind <see cref="Amount"/>.</summary>
    public double StandardError { get; }
}
