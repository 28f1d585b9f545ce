using ChoquetML.Core.Common.Distances;

namespace ChoquetML.Core.Paper.Neighbors;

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
