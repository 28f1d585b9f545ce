namespace ChoquetML.Core.Paper.Search;

/// <summary>Finds neighbours for one thread. It owns its scratch space, so a warm search allocates nothing.</summary>
internal abstract class Searcher(Metric metric, RowMatrix<double> points, NeighborList found)
{
    private readonly double[] _gaps = new double[points.Columns];

    /// <summary>The result of the last search.</summary>
    public NeighborList Found { get; } = found;

    protected Metric Metric { get; } = metric;

    protected RowMatrix<double> Points { get; } = points;

    /// <summary>Fills <see cref="Found"/> with the points of the k nearest rows and their ties, nearest first.</summary>
    public abstract void Search(ReadOnlySpan<double> query, int k);

    protected double Distance(ReadOnlySpan<double> query, int point, ChainBound bound = default) =>
        Metric.Distance(query, Points[point], _gaps, bound);
}

/// <summary>
/// Measures the distance to every point. It is the plain twin of the other searchers, and the only one for custom gaps.
/// </summary>
internal sealed class ScanSearcher(Metric metric, RowMatrix<double> points, NeighborList found) : Searcher(metric, points, found)
{
    public override void Search(ReadOnlySpan<double> query, int k)
    {
        Found.Reset(k);
        for (int point = 0; point < Points.Rows; point++)
        {
            double distance = Distance(query, point);
            if (distance <= Found.Kth * (1 + Tolerance.Tie))
            {
                Found.Add(point, distance);
            }
        }

        Found.Finish();
    }
}
