namespace ChoquetML;

/// <summary>Settings for the measures of <see cref="FuzzyRough"/>. The defaults are the paper's.</summary>
public sealed class FuzzyRoughOptions
{
    /// <summary>The distance on a set of features.</summary>
    public SubsetDistance SubsetDistance { get; init; }

    /// <summary>The implicator, for a numeric target.</summary>
    public Implicator Implicator { get; init; }

    /// <summary>The features whose values are category codes, with a gap of 0 or 1.</summary>
    public FeatureSet CategoricalFeatures { get; init; }

    /// <summary>The most threads to use; all cores by default. The result does not depend on it.</summary>
    public int? NumberOfThreads { get; init; }

    /// <summary>Stops the work.</summary>
    public CancellationToken CancellationToken { get; init; }
}

/// <summary>The fuzzy "if x then y" in the positive region of a numeric target.</summary>
public enum Implicator
{
    /// <summary>min(1, 1 − x + y). It has a closed form, which makes it much the fastest.</summary>
    Lukasiewicz = 0,

    /// <summary>max(1 − x, y).</summary>
    KleeneDienes = 1,

    /// <summary>1 − x + x·y.</summary>
    Reichenbach = 2,

    /// <summary>1 if x ≤ y, otherwise y.</summary>
    Goedel = 3,

    /// <summary>1 if x ≤ y, otherwise y / x.</summary>
    Goguen = 4,
}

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

/// <summary>Whether a fit may approximate. A model lists every approximation it uses.</summary>
public enum Computation
{
    /// <summary>Exact when that is affordable, by a cost estimate that depends on the data and the options only.</summary>
    Automatic = 0,

    /// <summary>Exact however long it takes. The fit is refused at once if memory cannot hold it.</summary>
    Exact = 1,

    /// <summary>Approximate sooner: γ from at most 1,024 rows, and a shortlist for every search without a table.</summary>
    Approximate = 2,
}
