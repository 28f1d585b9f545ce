namespace ChoquetML;

/// <summary>The measure that is fitted for the Choquet distance.</summary>
public enum MeasureKind
{
    /// <summary>The paper's γ: the sum of each row's distance to the nearest row of another class.</summary>
    Gamma = 0,

    /// <summary>
    /// The paper's δ: the least distance between rows of different classes. One pair of conflicting rows makes it 0.
    /// </summary>
    Delta = 1,

    /// <summary>γ with every class counting alike. For a numeric target it is plain γ.</summary>
    BalancedGamma = 2,

    /// <summary>The distance to the nearest other class less that to the nearest row of the same class, made monotone.</summary>
    Margin = 3,

    /// <summary>A 2-additive measure learned so that neighbours predict each other's labels. It has no use for alpha.</summary>
    Learned = 4,

    /// <summary>
    /// The most accurate with tuned votes: <see cref="Learned"/> plus <see cref="BalancedGamma"/> on the 12 features of most
    /// weight.
    /// </summary>
    Blend = 5,
}
