using ChoquetML.Core.PostFit.Attribution;

namespace ChoquetML;

/// <summary>One prediction, and the features and training rows behind it.</summary>
/// <remarks>The pushes, the novelty and what depends on them are worked out when first read, which can take seconds.</remarks>
public sealed partial class PredictionExplanation
{
    private readonly Lazy<double> _baseScore;
    private readonly Lazy<Estimate[]> _pushes;
    private readonly Lazy<WordPush[]> _wordPushes;
    private readonly Lazy<(float Novelty, int[] Causes)> _novelty;
    private readonly Lazy<int[]> _equalRows;
    private readonly Lazy<PredictionExplanation?> _withoutEqualRows;
    private readonly IReadOnlyList<FeatureInfo> _features;
    private readonly IReadOnlyDictionary<string, string>? _cells;

    internal PredictionExplanation(ModelContents model, float[] values, IReadOnlyDictionary<string, string>? cells = null)
    {
        _cells = cells;
        var predictor = model.Fitted.CreatePredictor();
        float[] scores = new float[model.ScoreCount];
        int argMax = predictor.Predict(values, scores);
        float[] probabilities = new float[scores.Length];
        if (model.Labels.Count > 0)
        {
            predictor.Probabilities(probabilities);
        }

        double[] query = model.Fitted.Distance.PointOf(values);
        var votes = predictor.Votes();
        Scores = scores;
        Opinions = predictor.Opinions();
        Values = FeatureValue.OfRow(model, values);
        Neighbors = [.. votes.Select(voter => new ExplainedNeighbor(model, query, voter.Neighbor, voter.Vote))];

        int? predictedClass = model.Task.ClassOf(new Prediction(scores, argMax, probabilities));
        int slot = predictedClass ?? 0;
        var execution = new Execution();
        _features = model.Layout.Features;
        _baseScore = new(() => Background.BaseScores(model.Fitted, execution)[slot]);
        _pushes = new(() => ShapleySampling.Of(model.Fitted, values, slot, BaseScore, execution));
        _wordPushes = new(() => WordPush.AllOf(model, values, slot));
        _novelty = new(() => model.Uncertainty.Diagnose(values, execution));
        _equalRows = new(() => RowsEqualTo(model, values, except: null));
        PredictionExplanation Under(ModelContents other) =>
            new(other, [.. other.QueryOf(values, model.VectorsOf(values))], cells);
        _withoutEqualRows = new(() => OtherRowsOf(model) is { } rest ? Under(rest) : null);
        if (predictedClass is not { } predicted)
        {
            return;
        }

        PredictedLabel = model.Labels.Names[predicted];
        if (predictor.NearestOutside(predicted) is { } other)
        {
            double vote = votes.FirstOrDefault(voter => voter.Neighbor.Row == other.Row).Vote;
            NearestOtherClass = new ExplainedNeighbor(model, query, other, vote);
        }
    }

    /// <summary>The predicted class; null for regression.</summary>
    public string? PredictedLabel { get; }

    /// <summary>A probability for each of the model's classes, or the one predicted number or anomaly score.</summary>
    public IReadOnlyList<float> Scores { get; }

    /// <summary>
    /// What each way of predicting says, and how much it counts, for a self-tuned model. Empty if the neighbours alone decide.
    /// </summary>
    public IReadOnlyList<Opinion> Opinions { get; }

    /// <summary>The query's values, in the order of the model's features.</summary>
    public IReadOnlyList<FeatureValue> Values { get; }

    /// <summary>The rows that voted, nearest first.</summary>
    public IReadOnlyList<ExplainedNeighbor> Neighbors { get; }

    /// <summary>The nearest row that is not of the predicted class; null for regression, or if there is none.</summary>
    public ExplainedNeighbor? NearestOtherClass { get; }

    /// <summary>A typical row's score for the predicted class, or its number: the mean over a sample of the training rows.</summary>
    public double BaseScore => _baseScore.Value;

    /// <summary>
    /// Each feature's Shapley value for this prediction, largest in size first. They sum to the predicted class's score, or the
    /// predicted number, less <see cref="BaseScore"/>. Copies share equally.
    /// </summary>
    public IReadOnlyList<FeaturePush> Pushes => field ??= Array.AsReadOnly(Ranked(_pushes.Value));

    /// <summary>The pushes by the table's columns, largest in size first: the parts of a date or a text count as one. They have the same sum.</summary>
    public IReadOnlyList<ColumnPush> ColumnPushes =>
        [
            .. new ColumnFolding(_features)
                .Fold(feature => _pushes.Value[feature].Value)
                .Select(column => new ColumnPush(column.Name, CellOf(column.Name, column.First), column.Amount))
                .OrderByDescending(push => Math.Abs(push.Amount)),
        ];

    /// <summary>The words of the row's texts, largest push in size first. Words overlap in what they say, so these have no fixed sum.</summary>
    public IReadOnlyList<WordPush> WordPushes => Array.AsReadOnly(_wordPushes.Value);

    /// <summary>
    /// The voters that weigh for the answer, heaviest first: those of the predicted class, or those whose label lies on the
    /// prediction's side of <see cref="BaseScore"/>.
    /// </summary>
    public IReadOnlyList<ExplainedNeighbor> RowsFor => [.. Neighbors.Where(row => WeightOf(row) > 0).OrderByDescending(WeightOf)];

    /// <summary>The voters that weigh against it, heaviest first.</summary>
    public IReadOnlyList<ExplainedNeighbor> RowsAgainst => [.. Neighbors.Where(row => WeightOf(row) < 0).OrderBy(WeightOf)];

    /// <summary>From 0 to 1: the share of training rows that lie closer to their neighbours than the query does.</summary>
    public float Novelty => _novelty.Value.Novelty;

    /// <summary>The features that make the query strange, the strongest first; empty unless <see cref="Novelty"/> is above 0.95.</summary>
    public IReadOnlyList<FeatureInfo> StrangeFeatures => [.. _novelty.Value.Causes.Select(feature => _features[feature])];

    /// <summary>The training rows that equal the query in every feature. A row of the training data is its own nearest neighbour.</summary>
    public IReadOnlyList<int> EqualRows => Array.AsReadOnly(_equalRows.Value);

    /// <summary>The prediction as if <see cref="EqualRows"/> were not in the model; null if there are none, or no others.</summary>
    public PredictionExplanation? WithoutEqualRows => _withoutEqualRows.Value;

    private static int[] RowsEqualTo(ModelContents model, float[] values, int? except) =>
        [.. model.RowNumbers.Where((_, row) => row != except && model.RowModel.Stored.Values[row].SequenceEqual(values))];

    private string CellOf(string column, int feature) => _cells?.GetValueOrDefault(column) ?? Values[feature].ToString();

    private ModelContents? OtherRowsOf(ModelContents model) =>
        EqualRows.Count > 0 && EqualRows.Count < model.RowNumbers.Length
            ? new RowUpdates(model, table: null, new()).Remove([.. EqualRows]).Model
            : null;

    private FeaturePush PushOf(Estimate push, int feature) => new(_features[feature], Values[feature], push);

    private FeaturePush[] Ranked(Estimate[] pushes) =>
        [.. pushes.Select(PushOf).OrderByDescending(push => Math.Abs(push.Amount))];

    private double WeightOf(ExplainedNeighbor row) =>
        IsAnomaly is not null ? 0
        : row.Target is { } target ? row.Vote * (target - BaseScore) * (Scores[0] >= BaseScore ? 1 : -1)
        : row.Vote * (row.Label == PredictedLabel ? 1 : -1);
}

/// <summary>A training row, and why it is as far from a query as it is.</summary>
public sealed class ExplainedNeighbor
{
    internal ExplainedNeighbor(ModelContents model, double[] query, Neighbor neighbor, double vote)
    {
        var fitted = model.RowModel;
        var outcomes = (fitted.Stored as TrainingRows)?.Outcomes;
        Row = model.RowNumbers[neighbor.Row];
        Id = model.Ids?[neighbor.Row];
        Label = outcomes is null ? null : model.Labels.Names.ElementAtOrDefault(outcomes.ClassOf(neighbor.Row));
        Target = Label is null ? (float?)outcomes?.Values[neighbor.Row] : null;
        Distance = neighbor.Distance;
        Vote = vote;
        Values = FeatureValue.OfRow(model, model.ShownRows.Values[neighbor.Row]);
        Contributions = fitted.Distance.Contributions(query, fitted.TrainingSearch.PointOfRow(neighbor.Row));
    }

    /// <summary>The row's position in the training data, from 0.</summary>
    public int Row { get; }

    /// <summary>The row's id, if the model was trained with ids and this row has one.</summary>
    public string? Id { get; }

    /// <summary>The row's class; null for regression.</summary>
    public string? Label { get; }

    /// <summary>The row's numeric label; null for classification.</summary>
    public float? Target { get; }

    /// <summary>The distance from the query.</summary>
    public double Distance { get; }

    /// <summary>
    /// The row's share of all votes, before smoothing; 0 if it did not vote. In a self-tuned model, its share when the votes are
    /// solved among the listed rows.
    /// </summary>
    public double Vote { get; }

    /// <summary>The row's values, in the order of the model's features.</summary>
    public IReadOnlyList<FeatureValue> Values { get; }

    /// <summary>
    /// Each feature's part of <see cref="Distance"/>, in the same order. They sum to it. Tied gaps are averaged over their
    /// orders, so duplicates share equally.
    /// </summary>
    public IReadOnlyList<double> Contributions { get; }
}
