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
    private const int DecimalsOfRank = 12;

    private readonly Dictionary<FeatureInfo, int> _placeOf = model
        .Parameters.Features.Index()
        .ToDictionary(each => each.Item, each => each.Index);

    private readonly IReadOnlyList<ModelFeature> _features = model.Features;

    public string ModelName => modelName;

    public TrainedModel Model => model;

    public ModelExplanation Measure => measure;

    public ExplainedRow? Row => row;

    public IReadOnlyList<string> FeatureNames { get; } = model.FeatureNames;

    /// <summary>People read of the file's columns; only the JSON and the effect curves have the parts of a date.</summary>
    public IReadOnlyList<ShownColumn> Columns { get; } =
    [
        .. model
            .ColumnNames.Index()
            .GroupBy(each => each.Item, each => each.Index, (name, features) => new ShownColumn(name, [.. features])),
    ];

    /// <summary>The columns, the most important first.</summary>
    public IReadOnlyList<ColumnWeight> Importance =>
        field ??= [
            .. measure
                .Importance.GroupBy(
                    each => ColumnOf(each.Feature),
                    (column, parts) =>
                        new ColumnWeight(column, parts.Sum(part => part.ShapleyValue.Value), parts.Sum(part => part.Effect.Value))
                )
                .OrderByDescending(each => Math.Round(each.ShapleyValue, DecimalsOfRank)),
        ];

    /// <summary>The pairs of different columns, the strongest first.</summary>
    public IEnumerable<ColumnPair> Interactions =>
        measure
            .Interactions.Select(pair => new ColumnPair(ColumnOf(pair.First), ColumnOf(pair.Second), pair))
            .Where(pair => pair.First != pair.Second)
            .DistinctBy(pair => (pair.First, pair.Second));

    /// <summary>The sets of different columns that have an effect together, the largest share first.</summary>
    public IEnumerable<(string Names, double Share)> Subsets =>
        measure
            .Subsets.Select(subset => (Columns: ColumnsOf(subset.Features), subset.Share))
            .Where(subset => subset.Columns.Length > 1)
            .GroupBy(
                subset => string.Join(" + ", subset.Columns.Select(column => column.Name)),
                (names, same) => (Names: names, Share: same.Sum(subset => subset.Share))
            )
            .OrderByDescending(subset => subset.Share);

    /// <summary>The groups of columns that repeat each other in some feature.</summary>
    public IEnumerable<ShownColumn[]> DuplicateGroups =>
        measure
            .DuplicateGroups.Select(ColumnsOf)
            .Where(group => group.Length > 1)
            .DistinctBy(group => string.Join(' ', group.Select(column => column.Features[0])));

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
            Columns.Count < FeatureNames.Count
                ? $"A {(HasText ? "text, " : "")}date or time is shown as one column: its figures are the sums of those of its parts, and its interaction is that of its strongest part."
                : null,
            row is not null && HasText
                ? "A training text that no other row has is shown by the words that the model knows of it, not always in their order."
                : null,
            row is not null && !model.Inputs.KnowsColumns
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

    public ShownColumn ColumnOf(FeatureInfo feature) => ColumnByFeature[_placeOf[feature]];

    public ShownColumn[] ColumnsOf(IEnumerable<FeatureInfo> features) => [.. features.Select(ColumnOf).Distinct()];

    /// <summary>Each column's push, largest in size first.</summary>
    public List<(ShownColumn Column, double Amount)> PushesOf(PredictionExplanation prediction) =>
        [
            .. prediction
                .Pushes.GroupBy(
                    push => ColumnOf(push.Feature),
                    (column, parts) => (Column: column, Amount: parts.Sum(part => part.Amount))
                )
                .OrderByDescending(push => Math.Abs(push.Amount)),
        ];

    /// <summary>Does the slow work now, while progress is shown.</summary>
    public Explanation Measured()
    {
        _ = measure.Importance[0].Effect;
        _ = row?.Prediction.Pushes;
        _ = row?.Prediction.WordPushes;
        _ = row?.Prediction.Novelty;
        _ = row?.Prediction.WithoutEqualRows?.Pushes;
        return this;
    }

    /// <summary>The pairs of a kind, but for those of two features that do nothing for the predictions, while others do.</summary>
    public IEnumerable<ColumnPair> Pairs(InteractionKind kind)
    {
        var useful = measure
            .Importance.Where(each => each.Effect.Value > ClearEffect * each.Effect.StandardError)
            .Select(each => ColumnOf(each.Feature))
            .ToHashSet();
        return Interactions.Where(pair =>
            pair.Strongest.Kind == kind && (useful.Count == 0 || useful.Contains(pair.First) || useful.Contains(pair.Second))
        );
    }

    /// <summary>A value that training had.</summary>
    public ShownValue? ValueOf(FeatureValue value, FeatureInfo feature) => ValueOf(value, _placeOf[feature]);

    /// <summary>The explained row's value of a column, as text.</summary>
    public string QueryText(ShownColumn column) =>
        ClockOf(column, row!.Prediction.Values) ?? Format(QueryValue(column.Features[0]));

    /// <summary>A neighbour's value of a column, as text.</summary>
    public string TextOf(ExplainedNeighbor neighbor, ShownColumn column) =>
        ClockOf(column, neighbor.Values) ?? Format(ValueOf(neighbor, column.Features[0]));

    /// <summary>The explained row's value of a feature, or null if it is missing.</summary>
    public ShownValue? QueryValue(int feature) =>
        model.Inputs.KnowsColumns
        && model.Parameters.Features[feature].Kind != FeatureKind.Number
        && row!.Block.Features.First(column => column.Name == _features[feature].Source.Name) is TextColumn texts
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

    /// <summary>The columns, those that add most to these neighbours' distances first.</summary>
    public ShownColumn[] ColumnsByContribution(IEnumerable<ExplainedNeighbor> neighbors) =>
        [.. Columns.OrderByDescending(column => neighbors.Sum(column.PartOf))];

    /// <summary>The classes with the highest scores.</summary>
    public IEnumerable<(string Name, double Score)> TopClasses(int most) =>
        model
            .Parameters.ClassNames.Zip(row!.Prediction.Scores, (name, score) => (Name: name, Score: (double)score))
            .OrderByDescending(each => each.Score)
            .Take(most);

    private bool HasText => model.Parameters.Features.Any(feature => feature.Kind == FeatureKind.Text);

    private Dictionary<int, ShownColumn> ColumnByFeature =>
        field ??= Columns.SelectMany(column => column.Features.Select(feature => (feature, column))).ToDictionary();

    // A time of day has no feature that holds it whole.
    private string? ClockOf(ShownColumn column, IReadOnlyList<FeatureValue> values) =>
        column.Features is [int first, int second]
        && _features.ElementAtOrDefault(first)?.Conversion?.Part == ValuePart.HoursFromMidnight
        && !float.IsNaN(values[first].Number)
            ? ShownValue.OfClock(values[first].Number, values[second].Number).Text
            : null;

    private ShownValue? ValueOf(FeatureValue value, int feature)
    {
        var own = _features.ElementAtOrDefault(feature);
        var categories = own is null ? model.Parameters.Features[feature].Categories : own.Categories;
        return float.IsNaN(value.Number) ? null
            : categories.Count == 0 && value.Category is { } words ? ShownValue.Of(words)
            : categories.Count == 0 ? ShownValue.Of(value.Number, own?.Conversion)
            : categories.ElementAtOrDefault((int)value.Number) is { } category ? ShownValue.Of(category)
            : null;
    }
}
