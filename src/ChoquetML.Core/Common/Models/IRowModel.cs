namespace ChoquetML.Core.Common.Models;

/// <summary>Marks the kind of a saved model. The numbers are part of the model format.</summary>
internal enum ModelKind
{
    /// <summary>The k nearest rows vote.</summary>
    Knn = 0,

    /// <summary>Effects and solved votes are blended.</summary>
    Auto = 1,

    /// <summary>Rows are scored by their remoteness, without labels.</summary>
    Anomaly = 2,
}

/// <summary>What any model is, with labels or without: stored rows, their search, and scores. Immutable and thread-safe.</summary>
/// <remarks>A row is one value for each feature, NaN where missing. Training rows are numbered as in <see cref="Stored"/>.</remarks>
internal interface IRowModel
{
    ModelKind Kind { get; }

    StoredRows Stored { get; }

    FitReport Report { get; }

    /// <summary>How many rows a neighbour query gives when it is not told.</summary>
    int NumberOfNeighbors { get; }

    TieRule Ties { get; }

    IModelDistance Distance { get; }

    /// <summary>The training rows, as points of <see cref="Distance"/>.</summary>
    IRowSearch TrainingSearch { get; }

    IRowScorer CreateScorer();

    /// <summary>Writes everything but <see cref="Kind"/> and <see cref="Stored"/>, which come before it.</summary>
    void Write(ModelWriter writer);
}
