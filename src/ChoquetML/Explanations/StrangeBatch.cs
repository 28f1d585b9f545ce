namespace ChoquetML;

/// <summary>A batch in which many rows lie far from the training rows.</summary>
public sealed class StrangeBatch
{
    internal StrangeBatch(double share, FeatureInfo[] features)
    {
        Share = share;
        Features = Array.AsReadOnly(features);
    }

    /// <summary>The share of its rows whose novelty is above 0.95, estimated from a few dozen.</summary>
    public double Share { get; }

    /// <summary>The features that make a typical one of those rows strange, the strongest first.</summary>
    public IReadOnlyList<FeatureInfo> Features { get; }
}
