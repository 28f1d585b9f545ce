namespace ChoquetML.Core.Common.Models;

/// <summary>Scores rows for one thread.</summary>
internal interface IRowScorer
{
    /// <summary>Writes a probability for each class, or the one number.</summary>
    /// <returns>The place of the first highest; or from an anomaly detector, 1 for an anomaly and else 0.</returns>
    int Predict(ReadOnlySpan<float> row, Span<float> scores);

    /// <summary>The rows that voted in the last prediction, or else its nearest rows; nearest first.</summary>
    ReadOnlySpan<Neighbor> Neighbors();
}
