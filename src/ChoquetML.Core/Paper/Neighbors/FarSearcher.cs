using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Distances;

namespace ChoquetML.Core.Paper.Neighbors;

/// <summary>Searches for a far query from closer by, and lets the result give the true distances.</summary>
internal sealed class FarSearcher : Searcher
{
    private readonly Searcher _inner;
    private readonly Extent _extent;
    private readonly double[] _query;
    private readonly double[] _pulled;
    private readonly Func<int, double> _trueDistance;

    public FarSearcher(Searcher inner, Extent extent, Metric metric, RowMatrix<double> points)
        : base(metric, points, inner.Found)
    {
        _inner = inner;
        _extent = extent;
        _query = new double[points.Columns];
        _pulled = new double[points.Columns];
        _trueDistance = point => Distance(_query, point);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Search(ReadOnlySpan<double> query, int k)
    {
        query.CopyTo(_query);
        bool isFar = _extent.TryPullIn(query, _pulled);
        _inner.Search(isFar ? _pulled : query, k);
        Found.TrueDistance = isFar ? _trueDistance : null;
    }
}
