namespace ChoquetML;

/// <summary>How much one feature matters to a model's distance, and to its predictions.</summary>
public sealed class FeatureImportance
{
    private readonly Func<Estimate> _effect;

    internal FeatureImportance(FeatureInfo feature, Estimate shapleyValue, Func<Estimate> effect)
    {
        _effect = effect;
        Feature = feature;
        ShapleyValue = shapleyValue;
    }

    /// <summary>The feature.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>What it adds to the measure, averaged over all orders of the features.</summary>
    public Estimate ShapleyValue { get; }

    /// <summary>
    /// How much worse rows that the model does not hold are predicted when this feature is shuffled: the fall in the true
    /// class's score, or in R². It is about 0 for noise, and copies share it equally.
    /// </summary>
    /// <remarks>It is measured when first read, which can take seconds. NaN past the 200 most important features.</remarks>
    public Estimate Effect => _effect();
}
