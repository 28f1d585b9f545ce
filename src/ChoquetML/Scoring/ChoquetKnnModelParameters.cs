using ChoquetML.Core.Anomalies;

namespace ChoquetML;

/// <summary>What a trainer learned: the distance, the training rows and the votes. Read-only and thread-safe.</summary>
/// <remarks>
/// Methods take a feature vector as the trainer saw it: after any earlier steps of the pipeline, and before the model's own
/// scaling. Rows are numbered by their position in the training data, from 0, skipped rows included.
/// </remarks>
public sealed class ChoquetKnnModelParameters
{
    internal ChoquetKnnModelParameters(ModelContents contents) => Contents = contents;

    /// <summary>The features, numbered as in the measures. A one-hot group, a text or an embedding is one feature.</summary>
    public IReadOnlyList<FeatureInfo> Features => Contents.Layout.Features;

    /// <summary>
    /// The label of each slot of <c>Score</c>, as invariant text; False and True for a binary model; empty for regression.
    /// </summary>
    public IReadOnlyList<string> ClassNames => Contents.Labels.Names;

    /// <summary>
    /// The kind of distance. For the Mahalanobis kinds, measures and contributions refer to each feature's whitened axis.
    /// </summary>
    public DistanceKind DistanceKind => Contents.DistanceKind;

    /// <summary>How many nearest rows vote, besides ties. In a self-tuned model farther rows vote too, and these are listed.</summary>
    public int NumberOfNeighbors => Fitted.NumberOfNeighbors;

    /// <summary>The numbers of the training rows that the model contains, in ascending order.</summary>
    public IReadOnlyList<int> TrainingRows => Array.AsReadOnly(Contents.RowNumbers);

    /// <inheritdoc cref="ChoquetKnnOptionsBase.IdColumnName"/>
    public string? IdColumnName => Contents.Ids?.Column;

    /// <summary>The column whose rows belong together, as it was named or found; null if there is none.</summary>
    public string? GroupColumnName => Contents.GroupColumn;

    /// <summary>The date or year that the model leans on most, as it was named or found; null if there is none.</summary>
    public string? TimeColumnName => (Fitted as IFittedModel)?.TestedTimes.FirstOrDefault()?.Name;

    /// <summary>How many training rows the model contains.</summary>
    public int NumberOfTrainingRows => Contents.RowNumbers.Length;

    /// <summary>
    /// The fitted measure, scaled to weigh 1, before it is mixed with its dual. Explanations describe this one.
    /// </summary>
    public MonotoneMeasure Measure => Fitted.Distance.Measure;

    /// <summary>A sentence for each approximation that the model uses; empty if its measure and its search are exact.</summary>
    public IReadOnlyList<string> Approximations => Fitted.Report.Approximations.AsReadOnly();

    /// <summary>A sentence for each thing that the fit tuned or fell back on.</summary>
    public IReadOnlyList<string> Choices => Fitted.Report.Choices.AsReadOnly();

    /// <summary>What the fit warned of, as it also went to <c>MLContext.Log</c>.</summary>
    public IReadOnlyList<FitWarning> Warnings => Array.AsReadOnly(Contents.Warnings);

    internal ModelContents Contents { get; }

    internal bool IsRegression => Contents.Task is RegressionTask;

    internal bool IsExact => Approximations.Count == 0;

    /// <inheritdoc cref="IFittedModel.FavorsRareClasses"/>
    internal bool FavorsRareClasses => Fitted is IFittedModel { FavorsRareClasses: true };

    private IRowModel Fitted => Contents.RowModel;

    /// <summary>The id of a training row; null if it has none.</summary>
    /// <param name="row">The row's position in the training data.</param>
    public string? IdOf(int row)
    {
        int place = PlaceOf(row, nameof(row));
        return Contents.Ids?[place];
    }

    /// <summary>The model's distance between two feature vectors.</summary>
    public double Distance(ReadOnlySpan<float> x, ReadOnlySpan<float> y) =>
        Fitted.Distance.Between(PointOf(x, nameof(x)), PointOf(y, nameof(y)));

    /// <summary>The Choquet similarity of two feature vectors, as <see cref="ChoquetDistance.Similarity"/> defines it.</summary>
    /// <param name="x">One feature vector.</param>
    /// <param name="y">The other.</param>
    /// <param name="bound">An upper bound on every scaled gap: 1 within the training range under range scaling.</param>
    public double Similarity(ReadOnlySpan<float> x, ReadOnlySpan<float> y, double bound = 1) =>
        Fitted.Distance.Similarity(PointOf(x, nameof(x)), PointOf(y, nameof(y)), bound);

    /// <summary>The nearest training rows, nearest first, under the model's tie rule.</summary>
    /// <param name="features">The query.</param>
    /// <param name="numberOfNeighbors">How many; the model's own number by default.</param>
    public Neighbor[] FindNeighbors(ReadOnlySpan<float> features, int? numberOfNeighbors = null)
    {
        int count = Check.AtLeast(numberOfNeighbors ?? NumberOfNeighbors, 1, nameof(numberOfNeighbors));
        var found = Wrap(Fitted.TrainingSearch).SearchPoint(PointOf(features, nameof(features)), count, Fitted.Ties);
        return Array.ConvertAll(found, each => each with { Row = Contents.RowNumbers[each.Row], Id = Contents.Ids?[each.Row] });
    }

    /// <summary>
    /// Indexes any feature vectors under the model's distance, for neighbour queries and a pairwise distance matrix.
    /// </summary>
    public NeighborIndex CreateIndex(IEnumerable<float[]> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return Wrap(Fitted.Distance.Index(RowMatrix.FromRows([.. rows.Select(row => PointOf(row, nameof(rows)))])));
    }

    /// <summary>Which features matter, which are redundant or work only together, and which few would do.</summary>
    /// <param name="share">The share of the measure that <see cref="ModelExplanation.EssentialFeatures"/> must keep.</param>
    /// <param name="cancellationToken">Stops the work, which takes seconds on wide models.</param>
    public ModelExplanation Explain(double share = 0.9, CancellationToken cancellationToken = default) =>
        new(Contents, Check.Within(share, 0, 1), cancellationToken);

    /// <summary>Why one prediction is what it is: each feature's push, the neighbours, and whether the row is strange.</summary>
    /// <remarks>A vector has no id, so if the ids are the groups, it counts as one of a new group.</remarks>
    public PredictionExplanation ExplainPrediction(ReadOnlySpan<float> features)
    {
        float[] query = Contents.ValuesOf(features, nameof(features));
        return PredictionExplanation.Of(Contents.For(query, id: null), query);
    }

    /// <summary>Tests a batch for drift: features whose values have moved enough to change the answers, and many strange rows.</summary>
    /// <param name="rows">Feature vectors. Those that cannot be scored are passed over.</param>
    /// <returns>Null if there is none. Fewer than 5% of the batches from the source of training raise an alarm.</returns>
    public StrangeBatch? CheckBatch(IEnumerable<float[]> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        var check = new BatchCheck(Contents);
        foreach (float[] row in rows)
        {
            check.Add(() => Contents.Collapse(row, nameof(rows)));
        }

        return check.Run();
    }

    /// <summary>The <c>Score</c> above which an anomaly detector's <c>PredictedLabel</c> is true; null for other models.</summary>
    public float? AnomalyThreshold => Contents.Detector?.Threshold;

    /// <summary>The share of ordinary rows that are to lie above <see cref="AnomalyThreshold"/>; null for other models.</summary>
    public double? FalseAlarmRate => Contents.Detector?.Settings.FalseAlarmRate;

    private AnomalyModel Detector =>
        Contents.Detector
        ?? throw new InvalidOperationException(
            "This needs an anomaly detector. Train one with ml.AnomalyDetection.Trainers.ChoquetKnn()."
        );

    /// <summary>
    /// The anomaly score of each of <see cref="TrainingRows"/>, judged without itself. <c>Transform</c> would find each row among its
    /// own neighbours, and score it too low. A row without any value gets NaN.
    /// </summary>
    /// <param name="numberOfThreads">All cores by default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InvalidOperationException">The model is no anomaly detector.</exception>
    public float[] ScoreTrainingRows(int? numberOfThreads = null, CancellationToken cancellationToken = default)
    {
        var detector = Detector;
        float[] scores = new float[NumberOfTrainingRows];
        float ScoreOf(int row) =>
            Contents.IsUsable(detector.Stored.Values[row]) ? detector.Scorer.Score(detector.QueryOf(row)) : float.NaN;
        Execution.With(numberOfThreads, cancellationToken).For(scores.Length, row => scores[row] = ScoreOf(row));
        return scores;
    }

    /// <summary>Why a training row has its score in <see cref="ScoreTrainingRows"/>, and the other rows that are most like it.</summary>
    /// <param name="row">The row's position in the training data.</param>
    /// <exception cref="InvalidOperationException">The model is no anomaly detector.</exception>
    public PredictionExplanation ExplainTrainingRow(int row) => new(Contents, Detector.QueryOf(PlaceOf(row, nameof(row))));

    /// <summary>The place among the model's rows of the row with this number.</summary>
    internal int PlaceOf(int row, string name) =>
        Array.BinarySearch(Contents.RowNumbers, row) is >= 0 and var place
            ? place
            : throw new ArgumentOutOfRangeException(
                name,
                Text.Of($"Row {row} is not in the model: it was skipped in training or removed, or the data had no such row.")
            );

    private NeighborIndex Wrap(IRowSearch index) =>
        new(index, query => PointOf(Array.ConvertAll(query.ToArray(), value => (float)value), nameof(query)));

    private double[] PointOf(ReadOnlySpan<float> slots, string name) => Fitted.Distance.PointOf(Contents.ValuesOf(slots, name));
}
