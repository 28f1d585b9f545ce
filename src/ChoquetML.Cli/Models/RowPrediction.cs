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

    /// <summary>The pushes, as <see cref="PushColumns"/> takes them, if they were asked for.</summary>
    public float[]? Contributions { get; init; }

    public bool IsUsable => !float.IsNaN(Scores[0]);

    /// <summary>The place of the class that the model chose, which a threshold may make another than that of the top score.</summary>
    public int? Chosen { get; init; }

    /// <summary>The place of the predicted class, or -1.</summary>
    public int Class => IsUsable ? Chosen ?? PlaceOfTop() : -1;

    private int PlaceOfTop()
    {
        int top = 0;
        for (int place = 1; place < Scores.Length; place++)
        {
            top = Scores[place] > Scores[top] ? place : top;
        }

        return top;
    }
}
