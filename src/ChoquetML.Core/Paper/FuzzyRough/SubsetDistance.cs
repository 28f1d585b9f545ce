namespace ChoquetML;

/// <summary>How the gaps in a set of features make one distance, inside γ and δ.</summary>
public enum SubsetDistance
{
    /// <summary>
    /// The largest gap, as in the paper. Only this choice ignores duplicated features, and it is much the fastest.
    /// </summary>
    Chebyshev = 0,

    /// <summary>The sum of the gaps.</summary>
    Manhattan = 1,

    /// <summary>The root of the sum of the squared gaps.</summary>
    Euclidean = 2,
}
