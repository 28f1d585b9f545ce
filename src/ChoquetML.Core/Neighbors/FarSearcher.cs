using ChoquetML.Core.Distances;

namespace ChoquetML.Core.Neighbors;

/// <summary>Searches for a far query from closer by, and notes how much farther the points really are.</summary>
internal sealed class FarSearcher(Searcher inner, Extent extent, Metric metric, Table<double> points)
    : Searcher(metric, points, inner.Found)
{
    private readonly double[] _pulled = new double[points.Columns];

    public override void Search(ReadOnlySpan<double> query, int k)
    {
        bool isFar = extent.TryPullIn(query, _pulled);
        inner.Search(_pulled, k);
        Found.Offset = isFar && Found.Items is [var nearest, ..] ? Distance(query, nearest.Point) - nearest.Distance : 0;
    }
}
