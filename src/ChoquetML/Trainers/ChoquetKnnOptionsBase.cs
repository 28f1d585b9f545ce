using ChoquetML.Core.Paper.Learning;

namespace ChoquetML;

/// <summary>The settings that all trainers take.</summary>
public abstract class ChoquetKnnOptionsBase
{
    internal const string DefaultLabel = DataOrigin.DefaultLabel;
    internal const string DefaultFeatures = "Features";

    private protected ChoquetKnnOptionsBase() { }

    /// <summary>
    /// A key column for multiclass, a <see cref="bool"/> column for binary classification, a <see cref="float"/> column for
    /// regression. Rows without a label are skipped.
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
    /// does not need the column, and every row counts as one of a new group. By default the trainer looks for such a column.
    /// </summary>
    public string? GroupColumnName { get; set; }

    /// <summary>
    /// The feature of dates or numbers that says when each row arose. A row past its last value in training is answered by a
    /// backtest. By default the trainer looks at the dates and the years.
    /// </summary>
    public string? TimeColumnName { get; set; }

    /// <summary>
    /// An optional column that names each row, such as an order number. The model keeps the ids as text, shows them with
    /// neighbours and warnings, and can remove rows by them. They are no feature, and scoring does not need the column. A missing
    /// or repeated id gets a warning, and its row is used.
    /// </summary>
    public string? IdColumnName { get; set; }

    /// <summary>Categorical features that ML.NET has not annotated as such.</summary>
    public IReadOnlyList<CategoricalFeature> CategoricalFeatures { get; set; } = [];

    /// <summary>What a missing feature value does.</summary>
    public MissingValuePolicy MissingValues { get; set; }

    /// <summary>Whether the fit may approximate on long or wide data.</summary>
    public Computation Computation { get; set; }

    /// <summary>What tuning aims at, in classification. With the default, the scores are probabilities.</summary>
    public TuningObjective Objective { get; set; } = TuningObjective.LogLoss;

    /// <summary>
    /// For binary classification: the <c>Probability</c>, from 0 to 1, above which <c>PredictedLabel</c> is true; 0.5 by default.
    /// </summary>
    public float? Threshold { get; set; }

    /// <summary>The name of the output column <c>Score</c>.</summary>
    public string ScoreColumnName { get; set; } = OutputNames.Default.Score;

    /// <summary>The name of the output column <c>PredictedLabel</c>.</summary>
    public string PredictedLabelColumnName { get; set; } = OutputNames.Default.PredictedLabel;

    /// <summary>The name of the output column <c>Probability</c>.</summary>
    public string ProbabilityColumnName { get; set; } = OutputNames.Default.Probability;

    /// <summary>The name of the output column <c>NeighborRows</c>.</summary>
    public string NeighborRowsColumnName { get; set; } = OutputNames.Default.NeighborRows;

    /// <summary>The name of the output column <c>NeighborDistances</c>.</summary>
    public string NeighborDistancesColumnName { get; set; } = OutputNames.Default.NeighborDistances;

    /// <summary>The name of the output column <c>NeighborIds</c>.</summary>
    public string NeighborIdsColumnName { get; set; } = OutputNames.Default.NeighborIds;

    /// <summary>The name of the output column <c>FeatureContributions</c>.</summary>
    public string FeatureContributionsColumnName { get; set; } = OutputNames.Default.FeatureContributions;

    /// <summary>The name of the output column <c>Lower</c>.</summary>
    public string LowerColumnName { get; set; } = OutputNames.Default.Lower;

    /// <summary>The name of the output column <c>Upper</c>.</summary>
    public string UpperColumnName { get; set; } = OutputNames.Default.Upper;

    /// <summary>The name of the output column <c>PredictionSet</c>.</summary>
    public string PredictionSetColumnName { get; set; } = OutputNames.Default.PredictionSet;

    /// <summary>The name of the output column <c>Novelty</c>.</summary>
    public string NoveltyColumnName { get; set; } = OutputNames.Default.Novelty;

    /// <summary>The name of the output column <c>Probabilities</c>.</summary>
    public string ProbabilitiesColumnName { get; set; } = OutputNames.Default.Probabilities;

    /// <summary>
    /// For classes: adds the column <c>Probabilities</c>, a vector of <see cref="float"/> with a slot for each class. Where
    /// <see cref="Objective"/> or balanced votes make the scores favour rare classes, these are the probabilities without that.
    /// </summary>
    public bool OutputProbabilities { get; set; }

    /// <summary>
    /// Adds the output columns <c>NeighborRows</c> (a vector of <see cref="int"/>: positions in the training data, from 0) and
    /// <c>NeighborDistances</c> (a vector of <see cref="float"/>), with the rows that voted, nearest first. With an
    /// <see cref="IdColumnName"/> it also adds <c>NeighborIds</c>, a vector of text.
    /// </summary>
    public bool OutputNeighbors { get; set; }

    /// <summary>
    /// A chance between 0 and 1, such as 0.9. For regression it adds the <see cref="float"/> columns <c>Lower</c> and
    /// <c>Upper</c>, and for classes <c>PredictionSet</c>, a vector of class names from the highest score down. On average over
    /// rows like those of training, they hold the label with this chance.
    /// </summary>
    public double? Coverage { get; set; }

    /// <summary>
    /// Whether class sets have their <see cref="Coverage"/> among the rows of each class. If not, they have it only on average:
    /// they are smaller, but may nearly always leave a rare class out.
    /// </summary>
    public bool CoverEachClass { get; set; } = true;

    /// <summary>
    /// Adds the <see cref="float"/> column <c>Novelty</c>, from 0 to 1: the share of training rows that lie closer to their
    /// neighbours than the row does. About 5% of ordinary rows are above 0.95.
    /// </summary>
    public bool OutputNovelty { get; set; }

    /// <summary>
    /// Adds the column <c>FeatureContributions</c>, a vector of <see cref="float"/> with a named slot for each column of the
    /// table. It has quick estimates of <see cref="PredictionExplanation.ColumnPushes"/>, which sum to the predicted class's score
    /// or the predicted number, less the base.
    /// </summary>
    public bool OutputFeatureContributions { get; set; }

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

    internal OutputNames CheckedOutputNames() =>
        new(
            Checked(ScoreColumnName),
            Checked(PredictedLabelColumnName),
            Checked(ProbabilityColumnName),
            Checked(NeighborRowsColumnName),
            Checked(NeighborDistancesColumnName),
            Checked(LowerColumnName),
            Checked(UpperColumnName),
            Checked(PredictionSetColumnName),
            Checked(NoveltyColumnName),
            Checked(ProbabilitiesColumnName),
            Checked(NeighborIdsColumnName),
            Checked(FeatureContributionsColumnName)
        );

    private static string Checked(string name, [CallerArgumentExpression(nameof(name))] string? option = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name, option);
        return name;
    }
}
