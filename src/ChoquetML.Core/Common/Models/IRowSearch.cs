namespace ChoquetML.Core.Common.Models;

/// <summary>Rows ready for neighbour queries, each as a point of some space. Thread-safe.</summary>
internal interface IRowSearch
{
    int RowCount { get; }

    ReadOnlySpan<double> PointOfRow(int row);

    double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y);

    /// <summary>The k nearest rows, nearest first; fewer if there are fewer rows.</summary>
    Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties);

    /// <summary>The same among the rows that meet a condition.</summary>
    Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties, Func<int, bool> condition);
}
