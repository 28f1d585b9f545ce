namespace ChoquetML.Core.Common.Models;

/// <summary>Marks the kind of a saved model. The numbers are part of the model format.</summary>
internal enum ModelKind
{
    /// <summary>The k nearest rows vote.</summary>
    Knn = 0,

    /// <summary>Effects and solved votes are blended.</summary>
    Auto = 1,
}

/// <summary>All that scoring, explaining and saving know of a fitted model, however it predicts. Immutable and thread-safe.</summary>
/// <remarks>A row is one value for each feature, NaN where missing. Training rows are numbered as in <see cref="Training"/>.</remarks>
internal interface IFittedModel
{
    ModelKind Kind { get; }

    TrainingRows Training { get; }

    FitReport Report { get; }

    /// <summary>How many rows a neighbour query gives when it is not told.</summary>
    int NumberOfNeighbors { get; }

    TieRule Ties { get; }

    IModelDistance Distance { get; }

    /// <summary>The training rows, as points of <see cref="Distance"/>.</summary>
    IRowSearch TrainingSearch { get; }

    QueryCosts Costs { get; }

    /// <summary>This model, or if it is too slow for thousands of queries one of the same rows that ranks them much alike.</summary>
    IFittedModel StandIn { get; }

    /// <summary>Whether <see cref="IPredictor.TryPredictLeftOut"/> takes this training row.</summary>
    bool CanLeaveOut(int row);

    /// <summary>
    /// What one value of a row adds, on its own, to each class's log-odds or to the number; empty if the model has no such
    /// effects. NaN for a class without an effect of its own.
    /// </summary>
    double[] EffectsOf(ReadOnlySpan<float> row, int column);

    IPredictor CreatePredictor();

    /// <summary>Writes everything but <see cref="Kind"/> and <see cref="Training"/>, which come before it.</summary>
    void Write(ModelWriter writer);
}
