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
