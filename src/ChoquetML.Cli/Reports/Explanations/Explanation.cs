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
    : RowWords(model, row)
{
    // In standard errors.
    private const double ClearEffect = 3;
    private const int DecimalsOfRank = 12;

    public string ModelName => modelName;

    public ModelExplanation Measure => measure;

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

    /// <summary>What a class's score is.</summary>
    public string ScoreName => Model.Parameters.FavorsRareClasses ? "balanced score" : "probability";

    public string EffectMeaning =>
        $"The effect on predictions is how much {(Model.Parameters.IsRegression ? "R²" : $"the true class's {ScoreName}")} falls, on rows left out of the model, when the feature is shuffled. Noise has about 0.";

    /// <summary>What a reader must know to take the figures rightly.</summary>
    public IEnumerable<string> Caveats =>
        new[]
        {
            Model.Parameters.FavorsRareClasses
                ? "Its balanced scores favour rare classes, and are not the probabilities, which 'choquet predict' gives too."
                : null,
            Model.Parameters.DistanceKind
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
            Row is not null && HasText
                ? "A training text that no other row has is shown by the words that the model knows of it, not always in their order."
                : null,
            Row is not null && !Model.Inputs.KnowsColumns
                ? "Values are shown as the trainer received them, after the earlier steps of the pipeline."
                : null,
        }.OfType<string>();

    /// <summary>The predicted class or number.</summary>
    public static string OutcomeOf(PredictionExplanation prediction) =>
        prediction.PredictedLabel ?? Wording.Significant(prediction.Scores[0], 6);

    public static string LabelOf(ExplainedNeighbor neighbor) =>
        neighbor.Label ?? neighbor.Target!.Value.ToString(CultureInfo.InvariantCulture);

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
        _ = Row?.Prediction.Pushes;
        _ = Row?.Prediction.WordPushes;
        _ = Row?.Prediction.Novelty;
        _ = Row?.Prediction.WithoutEqualRows?.Pushes;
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

    /// <summary>The first neighbours, and then the nearest row of another class unless it is among them.</summary>
    public List<ExplainedNeighbor> NeighborsInDetail(int most)
    {
        var shown = Row!.Prediction.Neighbors.Take(most).ToList();
        return Row.Prediction.NearestOtherClass is { } other && !shown.Exists(neighbor => neighbor.Row == other.Row)
            ? [.. shown, other]
            : shown;
    }

    /// <summary>The classes with the highest scores.</summary>
    public IEnumerable<(string Name, double Score)> TopClasses(int most) =>
        Model
            .Parameters.ClassNames.Zip(Row!.Prediction.Scores, (name, score) => (Name: name, Score: (double)score))
            .OrderByDescending(each => each.Score)
            .Take(most);

    private bool HasText => Model.Parameters.Features.Any(feature => feature.Kind == FeatureKind.Text);
}
