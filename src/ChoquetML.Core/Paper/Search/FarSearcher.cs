namespace ChoquetML.Core.Paper.Search;

/// <summary>Searches for a far query from closer by, and lets the result give the true distances.</summary>
internal sealed class FarSearcher(Searcher inner, Extent extent, Metric metric, RowMatrix<double> points)
    : Searcher(metric, points, inner.Found)
{
    private readonly double[] _query = new double[points.Columns];
    private readonly double[] _pulled = new double[points.Columns];
    private Func<int, double>? _trueDistance;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Search(ReadOnlySpan<double> query, int k)
    {
        query.CopyTo(_query);
        bool isFar = extent.TryPullIn(query, _pulled);
        inner.Search(isFar ? _pulled : query, k);
        _trueDistance ??= point => Distance(_query, point);
        Found.TrueDistance = isFar ? _trueDistance : null;
    }
}

/// <summary>The box around the indexed points, which says when a query is too far away for its distances to be compared.</summary>
/// <remarks>
/// Seen from far enough, all points are tied, and from farther still their distances round to one number. So ties are no wider
/// than near the points, and a far query is searched from closer by.
/// </remarks>
internal sealed class Extent
{
    // In widths of the box: up to here ties grow with the distance, and from here on a query is pulled in.
    private const double TieReachWidths = 4;
    private const double FarWidths = 1e8;

    private readonly double[] _scales;
    private readonly double[] _low;
    private readonly double[] _high;
    private readonly double _far;
    private readonly bool _isLinear;

    public Extent(RowMatrix<double> points, Metric metric)
    {
        var rule = metric.Rule;
        _scales = rule.NumericScales();
        _low = points[0].ToArray();
        _high = points[0].ToArray();
        for (int point = 1; point < points.Rows; point++)
        {
            TensorPrimitives.Min(_low, points[point], _low);
            TensorPrimitives.Max(_high, points[point], _high);
        }

        // Nothing is known of a user's own gaps.
        double widest = rule.IsCustom
            ? 0
            : Enumerable.Range(0, points.Columns).Max(feature => rule.Gap(feature, _low[feature], _high[feature]));
        double width = widest > 0 ? widest : double.PositiveInfinity;
        double total = metric.Measures.Reduced.Total;
        _far = FarWidths * width;
        _isLinear = metric.Power == 1;
        TieReach = total > 0 ? TieReachWidths * width * Math.Pow(total, 1 / metric.Power) : 0;
    }

    /// <summary>The distance beyond which ties get no wider.</summary>
    public double TieReach { get; }

    /// <summary>Moves a far query towards the box, in a way that keeps the differences between its distances.</summary>
    /// <returns>Whether it was far; if not, <paramref name="pulled"/> is left alone.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPullIn(ReadOnlySpan<double> query, Span<double> pulled)
    {
        double farthest = 0;
        for (int feature = 0; feature < query.Length; feature++)
        {
            farthest = Math.Max(farthest, Math.Abs(query[feature] - EdgeNear(query, feature)) * _scales[feature]);
        }

        if (farthest <= _far || !double.IsFinite(farthest))
        {
            return false;
        }

        for (int feature = 0; feature < query.Length; feature++)
        {
            double edge = EdgeNear(query, feature);
            double gap = Math.Abs(query[feature] - edge) * _scales[feature];
            pulled[feature] = gap > 0 ? edge + ((query[feature] - edge) * (Shortened(gap, farthest) / gap)) : query[feature];
        }

        return true;
    }

    private double EdgeNear(ReadOnlySpan<double> query, int feature) => Math.Clamp(query[feature], _low[feature], _high[feature]);

    /// <summary>
    /// The integral is linear while the gaps keep their order, so only far ones need to shrink. Under a Minkowski power they
    /// must keep their ratios.
    /// </summary>
    private double Shortened(double gap, double farthest) =>
        !_isLinear ? gap / farthest * _far
        : gap > _far ? _far * (1 + Math.Log(gap) - Math.Log(_far))
        : gap;
}
