using System.Numerics.Tensors;

namespace ChoquetML.Scoring;

/// <summary>A model's answer for one row: each class's score, or the one number; NaN if the row has no usable value.</summary>
internal readonly record struct RowPrediction(float[] Scores)
{
    /// <summary>A row whose novelty is above this is called strange.</summary>
    public const float Strange = 0.95f;

    /// <summary>The training rows that voted, nearest first, if they were asked for.</summary>
    public Neighbor[]? Neighbors { get; init; }

    /// <summary>The interval around a number, if one was asked for. An end is infinite if the rows are too few to tell it.</summary>
    public (float Lower, float Upper)? Interval { get; init; }

    /// <summary>The classes that the row may be, from the highest score down, if they were asked for.</summary>
    public string[]? Set { get; init; }

    /// <summary>The share of training rows that lie closer to their neighbours, if it was asked for.</summary>
    public float? Novelty { get; init; }

    /// <summary>Each class's probability, if they were asked for. Unlike the scores, they favour no rare class.</summary>
    public float[]? Probabilities { get; init; }

    /// <summary>Each column's push, largest first, if they were asked for; none for a row that was not scored.</summary>
    public (string Column, float Amount)[] Pushes { get; init; } = [];

    public bool IsUsable => !float.IsNaN(Scores[0]);

    /// <summary>The place of the predicted class, or -1. A threshold may make it another than that of the top score.</summary>
    public int Class { get; init; }

    /// <summary>Copies the library's answer, which lasts only until the next.</summary>
    public static RowPrediction Of(Prediction prediction, ChoquetKnnTransformer knn, ColumnFolding columns)
    {
        var model = knn.Model.Contents;
        bool hasClasses = model.Labels.Count > 0;
        var assessment = prediction.Assessment;
        string NameOf(int place) => model.Labels.Names[place];
        Neighbor Numbered(Neighbor neighbor) =>
            new(model.RowNumbers[neighbor.Row], (float)neighbor.Distance) { Id = model.Ids?[neighbor.Row] };
        return new(prediction.Scores.ToArray())
        {
            Neighbors = prediction.Neighbors?.Select(Numbered).ToArray(),
            Class = prediction.ArgMax < 0 ? -1 : model.Task.ClassOf(prediction) ?? 0,
            Interval = knn.Coverage is not null && !hasClasses ? (assessment.Lower, assessment.Upper) : null,
            Set = knn.Coverage is not null && hasClasses ? Array.ConvertAll(model.Task.SetOf(prediction), NameOf) : null,
            Novelty = knn.Settings.Uncertainty.Novelty ? assessment.Novelty : null,
            Probabilities = knn.Settings.OutputsProbabilities ? prediction.Probabilities.ToArray() : null,
            Pushes = prediction.Contributions is { } byFeature ? Ranked(columns, byFeature) : [],
        };
    }

    /// <summary>A training row's answer without itself.</summary>
    public static RowPrediction Of(Trial trial, CatalogTask task)
    {
        var answer = new Prediction(trial.Scores, TensorPrimitives.IndexOfMax<float>(trial.Scores), trial.Probabilities);
        return new(trial.Scores) { Probabilities = trial.Probabilities, Class = task.ClassOf(answer) ?? 0 };
    }

    private static (string Column, float Amount)[] Ranked(ColumnFolding columns, double[] byFeature)
    {
        var pushes = columns.Fold(feature => byFeature[feature]).Select(column => (column.Name, Amount: (float)column.Amount));
        return [.. pushes.OrderByDescending(push => Math.Abs(push.Amount))];
    }
}
