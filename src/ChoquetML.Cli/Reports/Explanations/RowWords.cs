using ChoquetML.Cli.Input.Tables;
using ChoquetML.Cli.Models;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>A model's features and a row's values, as the user's file has them.</summary>
internal class RowWords(TrainedModel model, ExplainedRow? row)
{
    private readonly Dictionary<FeatureInfo, int> _placeOf = model
        .Parameters.Features.Index()
        .ToDictionary(each => each.Item, each => each.Index);

    private readonly IReadOnlyList<ModelFeature> _features = model.Features;

    public TrainedModel Model => model;

    public ExplainedRow? Row => row;

    public IReadOnlyList<string> FeatureNames { get; } = model.FeatureNames;

    /// <summary>People read of the file's columns; only the JSON and the effect curves have the parts of a date.</summary>
    public IReadOnlyList<ShownColumn> Columns { get; } =
    [
        .. model
            .ColumnNames.Index()
            .GroupBy(each => each.Item, each => each.Index, (name, features) => new ShownColumn(name, [.. features])),
    ];

    public static string Format(ShownValue? value) => value?.Text ?? "missing";

    public string NameOf(FeatureInfo feature) => FeatureNames[_placeOf[feature]];

    public ShownColumn ColumnOf(FeatureInfo feature) => ColumnByFeature[_placeOf[feature]];

    public ShownColumn[] ColumnsOf(IEnumerable<FeatureInfo> features) => [.. features.Select(ColumnOf).Distinct()];

    /// <summary>A value that training had.</summary>
    public ShownValue? ValueOf(FeatureValue value, FeatureInfo feature) => ValueOf(value, _placeOf[feature]);

    /// <summary>Which part of its column a feature is.</summary>
    public ValuePart PartOf(FeatureInfo feature) =>
        _features.ElementAtOrDefault(_placeOf[feature])?.Conversion?.Part ?? ValuePart.Amount;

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

    /// <summary>The columns, those that add most to these neighbours' distances first.</summary>
    public ShownColumn[] ColumnsByContribution(IEnumerable<ExplainedNeighbor> neighbors) =>
        [.. Columns.OrderByDescending(column => neighbors.Sum(column.PartOf))];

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
            : categories.ElementAtOrDefault((int)value.Number) is { Length: > 0 } category ? ShownValue.Of(category)
            : null;
    }
}
