namespace ChoquetML.Cli.Models;

/// <summary>A model's answer for one row.</summary>
/// <param name="Scores">Each class's probability, or the one predicted number; NaN if the row has no usable value.</param>
/// <param name="Neighbors">The training rows that voted, nearest first, if they were asked for.</param>
internal readonly record struct Prediction(float[] Scores, Neighbor[]? Neighbors = null)
{
    public bool IsUsable => !float.IsNaN(Scores[0]);

    /// <summary>The place of the top score, which is always the predicted class, or -1.</summary>
    public int Class => IsUsable ? Array.IndexOf(Scores, Scores.Max()) : -1;
}
