using System.Globalization;
using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>One predicted row of a user's file.</summary>
/// <param name="Number">Its data row number, from 1.</param>
/// <param name="Block">The block of the file that holds it.</param>
/// <param name="Place">Its place in that block.</param>
/// <param name="Prediction">The library's explanation.</param>
internal sealed record ExplainedRow(int Number, Table Block, int Place, PredictionExplanation Prediction);

/// <summary>The library's explanations, in the words of the user's file.</summary>
internal sealed class Explanation(string modelName, TrainedModel model, ModelExplanation measure, ExplainedRow? row)
{
    // In standard errors.
    private const double ClearEffect = 3;

    private readonly Dictionary<FeatureInfo, int> _placeOf = model
        .Parameters.Features.Index()
        .ToDictionary(each => each.Item, each => each.Index);

    public string ModelName => modelName;

    public TrainedModel Model => model;

    public ModelExplanation Measure => measure;

    public ExplainedRow? Row => row;

    public IReadOnlyList<string> FeatureNames { get; } = model.FeatureNames;

    public bool IsSampled => measure.Importance.Any(each => each.ShapleyValue.StandardError > 0);

    public string EffectMeaning =>
        $"The effect on predictions is how much {(model.Parameters.IsRegression ? "R²" : "the true class's score")} falls, on rows left out of the model, when the feature is shuffled. Noise has about 0.";

    /// <summary>What a reader must know to take the figures rightly.</summary>
    public IEnumerable<string> Caveats =>
        new[]
        {
            model.Parameters.DistanceKind
                is DistanceKind.Mahalanobis
                    or DistanceKind.MahalanobisManhattan
                    or DistanceKind.MahalanobisMutualInformation
                ? "This distance whitens the features, so importance and contributions refer to each feature's whitened axis."
                : null,
            IsSampled
                ? $"Importance is estimated by sampling, with standard errors of up to {Wording.Significant(measure.Importance.Max(each => each.ShapleyValue.StandardError), 2)}."
                : null,
            row is not null && !model.Inputs.IsFromTool
                ? "Values are shown as the trainer received them, after the earlier steps of the pipeline."
                : null,
        }.OfType<string>();

    /// <summary>The predicted class or number.</summary>
    public static string OutcomeOf(PredictionExplanation prediction) =>
        prediction.PredictedLabel ?? Wording.Significant(prediction.Scores[0], 6);

    public static string LabelOf(ExplainedNeighbor neighbor) =>
        neighbor.Label ?? neighbor.Target!.Value.ToString(CultureInfo.InvariantCulture);

    public static string Format(ShownValue? value) => value?.Text ?? "missing";

    public string NameOf(FeatureInfo feature) => FeatureNames[_placeOf[feature]];

    /// <summary>Does the slow work now, while progress is shown.</summary>
    public Explanation Measured()
    {
        _ = measure.Importance[0].Effect;
        _ = row?.Prediction.Pushes;
        _ = row?.Prediction.Novelty;
        _ = row?.Prediction.WithoutEqualRows?.Pushes;
        return this;
    }

    /// <summary>The pairs of a kind, but for those of two features that do nothing for the predictions, while others do.</summary>
    public IEnumerable<FeatureInteraction> Pairs(InteractionKind kind)
    {
        var useful = measure
            .Importance.Where(each => each.Effect.Value > ClearEffect * each.Effect.StandardError)
            .Select(each => each.Feature)
            .ToHashSet();
        return measure.Interactions.Where(pair =>
            pair.Kind == kind && (useful.Count == 0 || useful.Contains(pair.First) || useful.Contains(pair.Second))
        );
    }

    /// <summary>A value that training had.</summary>
    public ShownValue? ValueOf(FeatureValue value, FeatureInfo feature) => ValueOf(value, _placeOf[feature]);

    /// <inheritdoc cref="QueryValue(int)"/>
    public ShownValue? QueryValue(FeatureInfo feature) => QueryValue(_placeOf[feature]);

    /// <summary>The explained row's value of a feature, or null if it is missing.</summary>
    public ShownValue? QueryValue(int feature) =>
        model.Inputs.IsFromTool && model.Inputs.Features[feature].In(row!.Block) is TextColumn texts
            ? (texts.IsMissing(row.Place) ? null : ShownValue.Of(texts[row.Place]))
            : ValueOf(row!.Prediction.Values[feature], feature);

    /// <summary>A neighbour's value of a feature, as for <see cref="QueryValue(int)"/>.</summary>
    public ShownValue? ValueOf(ExplainedNeighbor neighbor, int feature) => ValueOf(neighbor.Values[feature], feature);

    /// <summary>The first neighbours, and then the nearest row of another class unless it is among them.</summary>
    public List<ExplainedNeighbor> NeighborsInDetail(int most)
    {
        var shown = row!.Prediction.Neighbors.Take(most).ToList();
        return row.Prediction.NearestOtherClass is { } other && !shown.Exists(neighbor => neighbor.Row == other.Row)
            ? [.. shown, other]
            : shown;
    }

    /// <summary>The features, those that add most to these neighbours' distances first.</summary>
    public int[] FeaturesByContribution(IEnumerable<ExplainedNeighbor> neighbors) =>
        [
            .. Enumerable
                .Range(0, FeatureNames.Count)
                .OrderByDescending(feature => neighbors.Sum(neighbor => neighbor.Contributions[feature])),
        ];

    /// <summary>The classes with the highest scores.</summary>
    public IEnumerable<(string Name, double Score)> TopClasses(int most) =>
        model
            .Parameters.ClassNames.Zip(row!.Prediction.Scores, (name, score) => (Name: name, Score: (double)score))
            .OrderByDescending(each => each.Score)
            .Take(most);

    private ShownValue? ValueOf(FeatureValue value, int feature)
    {
        var own = model.Inputs.IsFromTool ? model.Inputs.Features[feature] : null;
        var categories = own is null ? model.Parameters.Features[feature].Categories : own.Categories;
        return float.IsNaN(value.Number) ? null
            : categories.Count == 0 ? ShownValue.Of(value.Number, own?.Conversion)
            : categories.ElementAtOrDefault((int)value.Number) is { } category ? ShownValue.Of(category)
            : null;
    }
}
