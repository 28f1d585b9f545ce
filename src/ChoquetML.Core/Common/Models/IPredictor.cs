namespace ChoquetML.Core.Common.Models;

/// <summary>Predicts labels for one thread, without allocating once it is warm.</summary>
internal interface IPredictor : IRowScorer
{
    /// <summary>Scores a training row as if only some of the rows were there; false if none is.</summary>
    /// <param name="row">The training row.</param>
    /// <param name="stays">False for that row, its group and perhaps its equals, and true for all others.</param>
    /// <param name="scores">Receives the scores.</param>
    bool TryPredictLeftOut(int row, Func<int, bool> stays, Span<float> scores);

    /// <summary>
    /// Writes each class's probability in the last prediction, left out or not. Unlike the scores, they favour no rare class.
    /// </summary>
    void Probabilities(Span<float> probabilities);

    /// <summary>The rows that voted, with their shares of the vote, which sum to 1.</summary>
    (Neighbor Neighbor, double Vote)[] Votes();

    /// <summary>
    /// The row nearest to the last query among those of any class but one. It may replace the last prediction's neighbours.
    /// </summary>
    Neighbor? NearestOutside(int label);

    /// <summary>What was blended in the last prediction; empty if the neighbours alone decided it.</summary>
    Opinion[] Opinions();
}
