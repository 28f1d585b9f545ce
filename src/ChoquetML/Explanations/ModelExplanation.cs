using ChoquetML.Core.Common.Distances;
using ChoquetML.Core.PostFit.Attribution;

namespace ChoquetML;

/// <summary>What a model says about its features. Amounts are shares of its whole measure, unless they say otherwise.</summary>
public sealed class ModelExplanation
{
    // Pairs grow with the square of the features, and a reader cannot take in more.
    private const int PairedFeatures = 20;
    private const int MostFeaturesForMeasureDuplicates = 16;

    internal ModelExplanation(ModelContents model, double share, CancellationToken cancellation)
    {
        var measure = model.Fitted.Distance.Measure;
        var features = model.Layout.Features;
        var shapley = measure.ShapleyValues(cancellationToken: cancellation);
        int[] ranked = [.. Sorting.Identity(features.Count).OrderByDescending(feature => Math.Round(shapley[feature].Value, 12))];
        var execution = Execution.With(null, cancellation);
        var effects = new Lazy<Estimate[]>(() => PermutationImportance.Of(model.Fitted, ranked, execution));
        FeatureImportance ImportanceOf(int feature) => new(features[feature], shapley[feature], () => effects.Value[feature]);
        FeatureInfo[] FeaturesAt(IEnumerable<int> places) => [.. places.Select(place => features[place])];
        Importance = [.. ranked.Select(ImportanceOf)];
        EffectCurves = [.. ranked.Take(PairedFeatures).SelectMany(feature => EffectCurve.Of(model, feature))];
        Subsets = [.. model.Fitted.Subsets.Select(subset => new FeatureSubset(FeaturesAt(subset.Columns), subset.Share))];

        int[] paired = [.. ranked.Take(PairedFeatures).Order()];
        var indices = measure.Interactions(paired, cancellationToken: cancellation);
        Interactions =
        [
            .. from i in Enumerable.Range(0, paired.Length)
            from j in Enumerable.Range(i + 1, paired.Length - i - 1)
            orderby Math.Round(Math.Abs(indices[i, j].Value), 12) descending
            select new FeatureInteraction(features[paired[i]], features[paired[j]], indices[i, j]),
        ];

        var essential = MeasureAnalysis.SmallestSubset(measure, share, () => shapley, cancellation);
        EssentialFeatures = Array.AsReadOnly(FeaturesAt(ranked.Where(essential.Contains)));
        EssentialShare = measure[essential];
        DuplicateGroups = [.. DuplicatesOf(model, shapley).Select(group => Array.AsReadOnly(FeaturesAt(group)))];
    }

    /// <summary>Every feature's Shapley value, largest first. They sum to 1.</summary>
    public IReadOnlyList<FeatureImportance> Importance { get; }

    /// <summary>The same by the table's columns: the parts of a date or a text count as one.</summary>
    public IReadOnlyList<ColumnImportance> ColumnImportance =>
        [
            .. new ColumnFolding(Importance.Select(each => each.Feature))
                .Fold(place => Importance[place].ShapleyValue.Value)
                .Select(column => new ColumnImportance(column.Name, column.Amount))
                .OrderByDescending(column => column.ShapleyValue),
        ];

    /// <summary>The effects of the 20 most important features, in that order; empty unless the model is self-tuned.</summary>
    public IReadOnlyList<EffectCurve> EffectCurves { get; }

    /// <summary>The sets of features, of any size, that have an effect together, largest first; empty unless the model is self-tuned.</summary>
    public IReadOnlyList<FeatureSubset> Subsets { get; }

    /// <summary>Every pair of the 20 most important features, strongest interaction first.</summary>
    public IReadOnlyList<FeatureInteraction> Interactions { get; }

    /// <summary>
    /// Groups of features that were identical in training after scaling, or that the measure cannot tell apart.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<FeatureInfo>> DuplicateGroups { get; }

    /// <summary>
    /// The smallest set found that keeps the share asked for, most important first. It is the smallest there is for up to 20
    /// features.
    /// </summary>
    public IReadOnlyList<FeatureInfo> EssentialFeatures { get; }

    /// <summary>The share of the measure that <see cref="EssentialFeatures"/> keep.</summary>
    public double EssentialShare { get; }

    private static IEnumerable<IEnumerable<int>> DuplicatesOf(ModelContents model, Estimate[] shapley)
    {
        var rows = model.Fitted.Training.Values;
        var measure = model.Fitted.Distance.Measure;
        var space = FeatureSpace.Fit(rows, model.Layout.Categorical, FeatureScaling.Range, Execution.Serial);
        int[] groupOf = DistinctFeatures.Of(space.Project(rows), space.Rule, mergeIdentical: true).Groups.GroupOf;
        if (measure.FeatureCount <= MostFeaturesForMeasureDuplicates && measure.ChainCost == 0)
        {
            // Features without any weight are alike too, but that is no news.
            foreach (var alike in measure.DuplicateGroups().Where(group => shapley[group.First()].Value > 1e-5))
            {
                int[] merged = [.. alike.Select(feature => groupOf[feature]).Where(group => group >= 0)];
                groupOf = [.. groupOf.Select(group => merged.Contains(group) ? merged[0] : group)];
            }
        }

        var groups = Enumerable.Range(0, groupOf.Length).GroupBy(feature => groupOf[feature]);
        return groups.Where(group => group.Key >= 0 && group.Count() > 1);
    }
}

/// <summary>How much one column matters to a model's distance.</summary>
public sealed class ColumnImportance
{
    internal ColumnImportance(string columnName, double shapleyValue) => (ColumnName, ShapleyValue) = (columnName, shapleyValue);

    /// <summary>The column.</summary>
    public string ColumnName { get; }

    /// <summary>The sum of its features' Shapley values.</summary>
    public double ShapleyValue { get; }

    /// <summary>The column and its value, such as <c>plan: 0.31</c>.</summary>
    public override string ToString() => Text.Of($"{ColumnName}: {ShapleyValue:G3}");
}

/// <summary>How much one feature matters to a model's distance, and to its predictions.</summary>
public sealed class FeatureImportance
{
    private readonly Func<Estimate> _effect;

    internal FeatureImportance(FeatureInfo feature, Estimate shapleyValue, Func<Estimate> effect)
    {
        _effect = effect;
        Feature = feature;
        ShapleyValue = shapleyValue;
    }

    /// <summary>The feature.</summary>
    public FeatureInfo Feature { get; }

    /// <summary>What it adds to the measure, averaged over all orders of the features.</summary>
    public Estimate ShapleyValue { get; }

    /// <summary>
    /// How much worse rows that the model does not hold are predicted when this feature is shuffled: the fall in the true
    /// class's score, or in R². It is about 0 for noise, and copies share it equally.
    /// </summary>
    /// <remarks>It is measured when first read, which can take seconds. NaN past the 200 most important features.</remarks>
    public Estimate Effect => _effect();
}

/// <summary>How two features work together.</summary>
public enum InteractionKind
{
    /// <summary>The index is within 0.01, or three standard errors, of 0.</summary>
    Independent = 0,

    /// <summary>Each adds less when the other is there.</summary>
    Redundant = 1,

    /// <summary>Each adds more when the other is there.</summary>
    Complementary = 2,
}

/// <summary>The Shapley interaction of two features.</summary>
public sealed class FeatureInteraction
{
    internal FeatureInteraction(FeatureInfo first, FeatureInfo second, Estimate index)
    {
        First = first;
        Second = second;
        Index = index;
    }

    /// <summary>The earlier feature.</summary>
    public FeatureInfo First { get; }

    /// <summary>The later feature.</summary>
    public FeatureInfo Second { get; }

    /// <summary>How much more the two add together than apart, from −1 to 1.</summary>
    public Estimate Index { get; }

    /// <summary>The index in a word.</summary>
    public InteractionKind Kind =>
        Math.Abs(Index.Value) <= Math.Max(0.01, 3 * Index.StandardError) ? InteractionKind.Independent
        : Index.Value < 0 ? InteractionKind.Redundant
        : InteractionKind.Complementary;
}

/// <summary>Features that act together: rows that agree on all of them share an effect that none of them has alone.</summary>
public sealed class FeatureSubset
{
    internal FeatureSubset(FeatureInfo[] features, double share)
    {
        Features = Array.AsReadOnly(features);
        Share = share;
    }

    /// <summary>Two or more features, in the model's order. Of copies, the first stands for all.</summary>
    public IReadOnlyList<FeatureInfo> Features { get; }

    /// <summary>The size of their joint effect, as a share of all the model's effects.</summary>
    public double Share { get; }

    /// <summary>The names and the share, such as <c>store + weekday (0.21)</c>.</summary>
    public override string ToString() => Text.Of($"{string.Join(" + ", Features)} ({Share:0.##})");
}
