namespace ChoquetML;

/// <summary>How much one feature matters to a model's distance.</summary>
public sealed class FeatureImportance
{
    internal FeatureImportance(FeatureInfo feature, Estimate shapleyValue)
    {
        Feature = feature;
        ShapleyValue = shapleyValue;
    }

    /// <summary>The feature.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>What it adds to the measure, averaged over all orders of the features.</summary>
    public Estimate ShapleyValue { get; }
}
