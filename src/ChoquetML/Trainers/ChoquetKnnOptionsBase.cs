using ChoquetML.Core.Learning;

namespace ChoquetML;

/// <summary>The settings that both trainers take.</summary>
public abstract class ChoquetKnnOptionsBase
{
    internal const string DefaultLabel = "Label";
    internal const string DefaultFeatures = "Features";

    private protected ChoquetKnnOptionsBase() { }

    /// <summary>
    /// A key column for classification, a <see cref="float"/> column for regression. Rows without a label are skipped.
    /// </summary>
    public string LabelColumnName { get; set; } = DefaultLabel;

    /// <summary>A fixed-size vector of <see cref="float"/>, dense or sparse.</summary>
    public string FeatureColumnName { get; set; } = DefaultFeatures;

    /// <summary>
    /// An optional <see cref="float"/> column that weighs each row in the measure and in the votes. A row of weight 0 is left
    /// out.
    /// </summary>
    public string? ExampleWeightColumnName { get; set; }

    /// <summary>
    /// An optional column of text, keys or numbers whose equal values mark rows that belong together, such as one patient's
    /// visits. Tuning never predicts a row from its own group. Each row with a missing value is a group of its own. Scoring
    /// does not need the column.
    /// </summary>
    public string? GroupColumnName { get; set; }

    /// <summary>Categorical features that ML.NET has not annotated as such.</summary>
    public IReadOnlyList<CategoricalFeature> CategoricalFeatures { get; set; } = [];

    /// <summary>What a missing feature value does.</summary>
    public MissingValuePolicy MissingValues { get; set; }

    /// <summary>Whether the fit may approximate on long or wide data.</summary>
    public Computation Computation { get; set; }

    /// <summary>What tuned votes aim at, in classification.</summary>
    public TuningObjective Objective { get; set; }

    /// <summary>
    /// Adds the output columns <c>NeighborRows</c> (a vector of <see cref="int"/>: positions in the training data, from 0) and
    /// <c>NeighborDistances</c> (a vector of <see cref="float"/>), with the rows that voted, nearest first.
    /// </summary>
    public bool OutputNeighbors { get; set; }

    /// <summary>Seeds all sampling. The same data, options and seed give the same model.</summary>
    public int Seed { get; set; }

    /// <summary>
    /// The most threads for fitting and for scoring a data view; all cores by default. No result depends on it.
    /// </summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>Stops <c>Fit</c> with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>Told how far <c>Fit</c> has come, from any thread.</summary>
    public IProgress<FitProgress>? Progress { get; set; }

    internal FitSettings CommonSettings() =>
        new()
        {
            Computation = Check.Defined(Computation),
            Objective = Check.Defined(Objective),
            Seed = Seed,
        };
}
