namespace ChoquetML;

/// <summary>The Choquet distance and the paper's seven baselines.</summary>
/// <remarks>For a numeric target, χ² and mutual information treat the fifths of the target, by rank, as classes.</remarks>
public enum DistanceKind
{
    /// <summary>The α-Choquet distance of a fitted or given measure: the paper's CFR, CFR.5 and CFR1.</summary>
    Choquet = 0,

    /// <summary>MAN: all features weigh the same. This is plain KNN.</summary>
    Manhattan = 1,

    /// <summary>CHI: Manhattan, weighted by each feature's χ² statistic.</summary>
    ChiSquared = 2,

    /// <summary>MI: Manhattan, weighted by each feature's mutual information with the label.</summary>
    MutualInformation = 3,

    /// <summary>MAH: Euclidean, on whitened features.</summary>
    Mahalanobis = 4,

    /// <summary>MAH1: Manhattan, on whitened features.</summary>
    MahalanobisManhattan = 5,

    /// <summary>MAMI: Manhattan, on whitened features weighted by their mutual information with the label.</summary>
    MahalanobisMutualInformation = 6,

    /// <summary>WFR: Manhattan, weighted by γ of each single feature.</summary>
    WeightedFuzzyRough = 7,
}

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
