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
