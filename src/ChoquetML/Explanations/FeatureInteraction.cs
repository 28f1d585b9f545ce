namespace ChoquetML;

/// <summary>How two features work together.</summary>
public enum InteractionKind
{
    /// <summary>The index is within 0.01, or three standard errors, of 0.</summary>
    Independent = 0,

    /// <summary>Each adds less when the other is there.</summary>
    Redundant = 1,

    /// <summary>Each adds more when the other is there.</summary>
    Complementary = 2,
}

/// <summary>The Shapley interaction of two features.</summary>
public sealed class FeatureInteraction
{
    internal FeatureInteraction(FeatureInfo first, FeatureInfo second, Estimate index)
    {
        First = first;
        Second = second;
        Index = index;
    }

    /// <summary>The earlier feature.</summary>
    public FeatureInfo First { get; }

    /// <summary>The later feature.</summary>
    public FeatureInfo Second { get; }

    /// <summary>How much more the two add together than apart, from −1 to 1.</summary>
    public Estimate Index { get; }

    /// <summary>The index in a word.</summary>
    public InteractionKind Kind =>
        Math.Abs(Index.Value) <= Math.Max(0.01, 3 * Index.StandardError) ? InteractionKind.Independent
        : Index.Value < 0 ? InteractionKind.Redundant
        : InteractionKind.Complementary;
}
