namespace ChoquetML.Core.Common.Models;

/// <summary>All that scoring, explaining and saving know of a model that predicts a label, however it does that.</summary>
internal interface IFittedModel : IRowModel
{
    TrainingRows Training { get; }

    StoredRows IRowModel.Stored => Training;

    QueryCosts Costs { get; }

    /// <summary>This model, or if it is too slow for thousands of queries one of the same rows that ranks them much alike.</summary>
    IFittedModel StandIn { get; }

    /// <summary>Whether the scores of rare classes are raised, so that they are not the probabilities.</summary>
    bool FavorsRareClasses { get; }

    /// <summary>The sets of columns that have an effect together, with its share of all effects, largest first.</summary>
    IEnumerable<(int[] Columns, double Share)> Subsets => [];

    /// <summary>The times whose passing makes answers less sure, the weightiest first.</summary>
    TimeColumn[] TestedTimes { get; }

    /// <summary>The backtest of one of <see cref="TestedTimes"/>.</summary>
    Backtest BacktestOf(TimeColumn time);

    /// <summary>Whether <see cref="IPredictor.TryPredictLeftOut"/> takes this training row.</summary>
    bool CanLeaveOut(int row);

    /// <summary>
    /// What one value of a row adds, on its own, to each class's log-odds or to the number; empty if the model has no such
    /// effects. NaN for a class without an effect of its own.
    /// </summary>
    double[] EffectsOf(ReadOnlySpan<float> row, int column);

    IPredictor CreatePredictor();

    IRowScorer IRowModel.CreateScorer() => CreatePredictor();
}

/// <summary>Predicts labels for one thread, without allocating once it is warm.</summary>
internal interface IPredictor : IRowScorer
{
    /// <summary>Scores a training row as if only some of the rows were there; false if none is.</summary>
    /// <param name="stays">False for that row, its group and perhaps its equals, and true for all others.</param>
    /// <param name="changed">The row with some values changed; null for the row as it is.</param>
    bool TryPredictLeftOut(int row, Func<int, bool> stays, Span<float> scores, float[]? changed = null);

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

/// <summary>Rough nanoseconds on one core. They follow from the model's sizes alone, so samples are the same on every machine.</summary>
/// <param name="Prediction">For one prediction.</param>
/// <param name="Search">For one search of the training rows.</param>
internal readonly record struct QueryCosts(double Prediction, double Search)
{
    /// <summary>How many items of some cost a budget allows, within limits.</summary>
    public static int Afford(double budget, double cost, int fewest, int most) => (int)Math.Clamp(budget / cost, fewest, most);
}
