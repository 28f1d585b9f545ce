using ChoquetML.Features;
using ChoquetML.Model;
using ChoquetML.Tasks;

namespace ChoquetML.Cli.Models;

/// <summary>A model's answer for one row.</summary>
/// <param name="Scores">Each class's score, or the one predicted number; NaN if the row has no usable value.</param>
/// <param name="Neighbors">The training rows that voted, nearest first, if they were asked for.</param>
internal readonly record struct RowPrediction(float[] Scores, Neighbor[]? Neighbors = null)
{
    /// <summary>The interval around a number, if one was asked for. An end is infinite if the rows are too few to tell it.</summary>
    public (float Lower, float Upper)? Interval { get; init; }

    /// <summary>The classes that the row may be, from the highest score down, if they were asked for.</summary>
    public string[]? Set { get; init; }

    /// <summary>The share of training rows that lie closer to their neighbours, if it was asked for.</summary>
    public float? Novelty { get; init; }

    /// <summary>Each class's probability, if they were asked for. Unlike the scores, they favour no rare class.</summary>
    public float[]? Probabilities { get; init; }

    /// <summary>The columns that push most, largest first, if they were asked for; none for a row that was not scored.</summary>
    public (string Column, float Amount)[] Pushes { get; init; } = [];

    /// <summary>The sum of all pushes.</summary>
    public float PushSum { get; init; }

    public bool IsUsable => !float.IsNaN(Scores[0]);

    /// <summary>The place of the predicted class, or -1. A threshold may make it another than that of the top score.</summary>
    public int Class { get; init; } = Array.IndexOf(Scores, Scores.DefaultIfEmpty().Max());

    /// <param name="prediction">The library's answer, which lasts only until the next.</param>
    /// <param name="model">The model.</param>
    /// <param name="extras">What was asked for.</param>
    /// <param name="columns">The columns that its features belong to.</param>
    public static RowPrediction Of(Prediction prediction, ModelContents model, Extras extras, ColumnFolding columns)
    {
        bool hasClasses = model.Labels.Count > 0;
        var assessment = prediction.Assessment;
        (string Column, float Amount)[] pushes = prediction.Contributions is { } byFeature
            ? [.. columns.Fold(feature => byFeature[feature]).Select(column => (column.Name, (float)column.Amount))]
            : [];
        Neighbor Numbered(Neighbor neighbor) =>
            new(model.RowNumbers[neighbor.Row], (float)neighbor.Distance) { Id = model.Ids?[neighbor.Row] };
        return new(prediction.Scores.ToArray(), prediction.Neighbors?.Select(Numbered).ToArray())
        {
            Class = prediction.ArgMax < 0 ? -1 : model.Task.ClassOf(prediction) ?? 0,
            Interval = extras.Coverage is not null && !hasClasses ? (assessment.Lower, assessment.Upper) : null,
            Set =
                extras.Coverage is not null && hasClasses
                    ? Array.ConvertAll(model.Task.SetOf(prediction), place => model.Labels.Names[place])
                    : null,
            Novelty = extras.Novelty ? assessment.Novelty : null,
            Probabilities = extras.Probabilities && hasClasses ? prediction.Probabilities.ToArray() : null,
            Pushes = [.. pushes.OrderByDescending(push => Math.Abs(push.Amount)).Take(extras.Reasons)],
            PushSum = pushes.Sum(push => push.Amount),
        };
    }
}

/// <summary>What is wanted of each prediction besides its scores.</summary>
/// <param name="Neighbors">The training rows that voted.</param>
/// <param name="Coverage">The chance that an interval or a class set is to have; null for none.</param>
/// <param name="Novelty">How strange the row is.</param>
/// <param name="EachClass">Whether class sets are to have their chance among the rows of each class.</param>
/// <param name="Probabilities">Each class's probability whatever the objective, if there are classes.</param>
/// <param name="Reasons">How many of the largest pushes to give; 0 for none.</param>
internal readonly record struct Extras(
    bool Neighbors = false,
    double? Coverage = null,
    bool Novelty = false,
    bool EachClass = true,
    bool Probabilities = false,
    int Reasons = 0
)
{
    /// <summary>A row whose novelty is above this is called strange.</summary>
    public const float Strange = 0.95f;

    public ChoquetKnnTransformer ApplyTo(ChoquetKnnTransformer knn) =>
        knn.WithOutputNeighbors(Neighbors)
            .WithCoverage(Coverage)
            .WithCoverEachClass(EachClass)
            .WithOutputNovelty(Novelty)
            .WithOutputFeatureContributions(Reasons > 0)
            .WithOutputProbabilities(Probabilities && knn.Model.ClassNames.Count > 0);
}
