namespace ChoquetML;

/// <summary>Features that act together: rows that agree on all of them share an effect that none of them has alone.</summary>
public sealed class FeatureSubset
{
    internal FeatureSubset(FeatureInfo[] features, double share)
    {
        Features = Array.AsReadOnly(features);
        Share = share;
    }

    /// <summary>Two or more features, in the model's order. Of copies, the first stands for all.</summary>
    public IReadOnlyList<FeatureInfo> Features { get; }

    /// <summary>The size of their joint effect, as a share of all the model's effects.</summary>
    public double Share { get; }

    /// <summary>The names and the share, such as <c>store + weekday (0.21)</c>.</summary>
    public override string ToString() => Text.Of($"{string.Join(" + ", Features)} ({Share:0.##})");
}
