using ChoquetML.Core.Anomalies;

namespace ChoquetML;

public sealed partial class PredictionExplanation
{
    private readonly Lazy<OddValue[]>? _oddValues;

    internal PredictionExplanation(ModelContents model, AnomalyQuery query, IReadOnlyDictionary<string, string>? cells = null)
    {
        var detector = model.Detector!;
        float score = detector.Scorer.Score(query);
        double[] point = detector.Distance.PointOf(query.Values);
        var nearest = detector.NeighborsOf(query);
        _cells = cells;
        _features = model.Layout.Features;
        Scores = [score];
        IsAnomaly = score > detector.Threshold;
        Opinions = [];
        Values = FeatureValue.OfRow(model, query.Values);
        Neighbors = [.. nearest.Select(neighbor => new ExplainedNeighbor(model, point, neighbor, 1.0 / nearest.Length))];

        var causes = new Lazy<AnomalyCause[]>(new AnomalyCauses(detector, query).Find);
        float novelty = detector.NoveltyOf(score);
        _oddValues = new(() => Array.ConvertAll(causes.Value, OddValueOf));
        _baseScore = new(() => 0);
        _pushes = new(() =>
            [.. AnomalyCauses.Shares(causes.Value, score, _features.Count).Select(share => new Estimate(share, 0))]
        );
        _wordPushes = new([]);
        int[] StrangeCauses() => novelty > NoveltyScale.Strange ? Array.ConvertAll(causes.Value, cause => cause.Feature) : [];
        _novelty = new(() => (novelty, StrangeCauses()));
        _equalRows = new(() => RowsEqualTo(model, query.Values, except: query.Stored));
        _withoutEqualRows = new(() => query.Stored is null && OtherRowsOf(model) is { } other ? new(other, query, cells) : null);
    }

    /// <summary>Whether an anomaly detector's score is above its threshold; null for other models.</summary>
    public bool? IsAnomaly { get; }

    /// <summary>For an anomaly detector, the values that add most to the score, the largest first; empty for other models.</summary>
    /// <remarks>The detector's <see cref="Pushes"/> share its score out among these, from a <see cref="BaseScore"/> of 0.</remarks>
    public IReadOnlyList<OddValue> OddValues => Array.AsReadOnly(_oddValues?.Value ?? []);

    internal static PredictionExplanation Of(
        ModelContents model,
        float[] values,
        IReadOnlyDictionary<string, string>? cells = null
    ) => model.Detector is null ? new(model, values, cells) : new(model, new AnomalyQuery(values), cells);

    private OddValue OddValueOf(AnomalyCause cause)
    {
        var (feature, value) = (_features[cause.Feature], Values[cause.Feature]);

        // Only the cell can name a category that training did not have.
        bool isNewCategory = feature.Categories.Count > 0 && value.Category is null;
        var shown = isNewCategory ? value with { Category = _cells?.GetValueOrDefault(feature.Name) } : value;
        return new OddValue(feature, shown, FeatureValue.Of(cause.Usual, feature), cause.Amount);
    }
}

/// <summary>A value that makes a row odd, and the value that would suit the rest of the row.</summary>
public sealed class OddValue
{
    internal OddValue(FeatureInfo feature, FeatureValue value, FeatureValue usual, double amount)
    {
        Feature = feature;
        Value = value;
        Usual = usual;
        Amount = amount;
    }

    /// <summary>The feature.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>The row's value, as the trainer received it.</summary>
    public FeatureValue Value { get; }

    /// <summary>The median, or the commonest category, of the training rows that are nearest in all other features.</summary>
    public FeatureValue Usual { get; }

    /// <summary>How far the score would fall with the usual value instead. Copies of a column share it.</summary>
    public double Amount { get; }

    /// <summary>The cause in words, such as <c>age is 4, where similar rows have 46</c>.</summary>
    public override string ToString() =>
        $"{Feature.Name} is {TextOf(Value, unknown: "a new category")}, where similar rows have {TextOf(Usual, unknown: "none")}";

    private string TextOf(FeatureValue value, string unknown) =>
        value.Category switch
        {
            "" => "no value",
            null when Feature.Categories.Count > 0 => unknown,
            _ => value.ToString(),
        };
}
