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
