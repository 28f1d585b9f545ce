using ChoquetML.Core.Common.Distances;
using ChoquetML.Core.Common.Measures;

namespace ChoquetML.Core.Paper.Neighbors;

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
