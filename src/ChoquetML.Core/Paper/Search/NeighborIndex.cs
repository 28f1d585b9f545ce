using ChoquetML.Core.Paper.Search;

namespace ChoquetML;

/// <summary>
/// Rows indexed under a Choquet distance, for clustering, outlier detection or your own classifier. Thread-safe.
/// </summary>
/// <remarks>Search is exact, unless the index comes from a trained model that approximates.</remarks>
public sealed class NeighborIndex
{
    private readonly IRowSearch _index;
    private readonly Projection _project;

    /// <summary>Indexes a copy of the rows.</summary>
    public NeighborIndex(IReadOnlyList<double[]> rows, ChoquetDistance distance)
    {
        ArgumentNullException.ThrowIfNull(distance);
        var points = RowMatrix.FromRows(rows);
        Check.Length(points.Columns, distance.Metric.FeatureCount, nameof(rows));
        _index = new PointIndex(points, distance.Metric, []);
        _project = query => distance.Row(query, nameof(query));
    }

    internal NeighborIndex(IRowSearch index, Projection project)
    {
        _index = index;
        _project = project;
    }

    internal delegate ReadOnlySpan<double> Projection(ReadOnlySpan<double> query);

    /// <summary>The number of rows.</summary>
    public int Count => _index.RowCount;

    /// <summary>The k nearest rows, nearest first; fewer if there are fewer rows.</summary>
    /// <param name="query">Values like those of the indexed rows.</param>
    /// <param name="k">The number of neighbours.</param>
    /// <param name="ties">Whether to add the rows tied with the k-th.</param>
    public Neighbor[] Search(ReadOnlySpan<double> query, int k, TieRule ties = TieRule.First) =>
        SearchPoint(_project(query), Check.AtLeast(k, 1), ties);

    /// <summary>The k rows nearest to an indexed row. The row itself is left out, but rows equal to it are not.</summary>
    /// <param name="row">The row's position, from 0.</param>
    /// <param name="k">The number of neighbours.</param>
    /// <param name="ties">Whether to add the rows tied with the k-th.</param>
    public Neighbor[] SearchAround(int row, int k, TieRule ties = TieRule.First)
    {
        Check.Within(row, 0, Count - 1);
        var others = SearchPoint(_index.PointOfRow(row), Math.Min(Check.AtLeast(k, 1), Count) + 1, ties)
            .Where(neighbor => neighbor.Row != row);
        return [.. ties == TieRule.First ? others.Take(k) : others];
    }

    /// <summary>The symmetric matrix of the distances between all rows, for at most 20,000 rows.</summary>
    /// <param name="numberOfThreads">The most threads to use; all cores by default.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public double[,] PairwiseDistances(int? numberOfThreads = null, CancellationToken cancellationToken = default)
    {
        if (Count > Limits.PairwiseRows)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"A distance matrix takes at most {Limits.PairwiseRows:N0} rows, but there are {Count:N0}. Use SearchAround, or a sample of the rows."
                )
            );
        }

        double[,] distances = new double[Count, Count];
        var execution = Execution.With(numberOfThreads, cancellationToken);
        execution.For(Count, row =>
        {
            for (int other = 0; other < row; other++)
            {
                double distance = _index.Between(_index.PointOfRow(row), _index.PointOfRow(other));
                distances[row, other] = distance;
                distances[other, row] = distance;
            }
        });
        return distances;
    }

    internal Neighbor[] SearchPoint(ReadOnlySpan<double> point, int k, TieRule ties) =>
        _index.Search(point, k, Check.Defined(ties));
}
