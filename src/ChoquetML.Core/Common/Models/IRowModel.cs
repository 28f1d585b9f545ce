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

/// <summary>Scores rows for one thread.</summary>
internal interface IRowScorer
{
    /// <summary>Writes a probability for each class, or the one number.</summary>
    /// <returns>The place of the first highest; or from an anomaly detector, 1 for an anomaly and else 0.</returns>
    int Predict(ReadOnlySpan<float> row, Span<float> scores);

    /// <summary>The rows that voted in the last prediction, or else its nearest rows; nearest first.</summary>
    ReadOnlySpan<Neighbor> Neighbors();
}

/// <summary>Rows ready for neighbour queries, each as a point of some space. Thread-safe.</summary>
internal interface IRowSearch
{
    int RowCount { get; }

    ReadOnlySpan<double> PointOfRow(int row);

    double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    /// <summary>The k nearest rows that meet a condition, nearest first; fewer if there are fewer such rows.</summary>
    Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties, Func<int, bool>? condition = null);
}

/// <summary>A model's distance. It works on points, whose coordinates and their number are the model's own business.</summary>
internal interface IModelDistance
{
    /// <summary>The measure on the features that explanations describe. It weighs 1.</summary>
    MonotoneMeasure Measure { get; }

    double[] PointOf(ReadOnlySpan<float> row);

    double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    /// <inheritdoc cref="MetricAnalysis.Similarity"/>
    double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound);

    /// <inheritdoc cref="MetricAnalysis.Contributions"/>
    double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    IRowSearch Index(RowMatrix<double> points);
}
