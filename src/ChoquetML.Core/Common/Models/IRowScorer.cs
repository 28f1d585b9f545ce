namespace ChoquetML.Core.Common.Models;

/// <summary>Scores rows for one thread.</summary>
internal interface IRowScorer
{
    /// <summary>Writes a probability for each class, or the one number, and returns the place of the first highest.</summary>
    int Predict(ReadOnlySpan<float> row, Span<float> scores);

    /// <summary>The rows that voted in the last prediction, or else its nearest rows; nearest first.</summary>
    ReadOnlySpan<Neighbor> Neighbors();
}
