using System.Numerics.Tensors;
using ChoquetML.Core.Distances;

namespace ChoquetML.Core.Neighbors;

/// <summary>The box around the indexed points, which says when a query is too far away for its distances to be compared.</summary>
/// <remarks>
/// Seen from far enough, all points are tied, and from farther still their distances round to one number. So ties are no wider
/// than near the points, and a far query is searched from closer by.
/// </remarks>
internal sealed class Extent
{
    // In widths of the box: up to here ties grow with the distance, and from here on a query is pulled in.
    private const double TieReachWidths = 4;
    private const double FarWidths = 1e6;

    private readonly double[] _scales;
    private readonly double[] _low;
    private readonly double[] _high;
    private readonly double _far;

    public Extent(Table<double> points, Metric metric)
    {
        var rule = metric.Rule;
        _scales = [.. rule.Scales.Select((scale, feature) => rule.Categorical[feature] ? 0 : scale)];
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
        TieReach = total > 0 ? TieReachWidths * width * Math.Pow(total, 1 / metric.Power) : 0;
    }

    /// <summary>The distance beyond which ties get no wider.</summary>
    public double TieReach { get; }

    /// <summary>
    /// Moves far values towards the box, keeping their order. Every distance then falls by the same amount, since the integral
    /// is linear while the order of the gaps stays; with a Minkowski power that holds for one far feature.
    /// </summary>
    /// <returns>Whether any value was far.</returns>
    public bool TryPullIn(ReadOnlySpan<double> query, Span<double> pulled)
    {
        bool isFar = false;
        for (int feature = 0; feature < query.Length; feature++)
        {
            double edge = Math.Clamp(query[feature], _low[feature], _high[feature]);
            double beyond = query[feature] - edge;
            double reach = _far / _scales[feature];
            pulled[feature] = query[feature];
            if (reach > 0 && Math.Abs(beyond) > reach)
            {
                // Two logarithms, since the ratio may overflow.
                pulled[feature] = edge + Math.CopySign(reach * (1 + Math.Log(Math.Abs(beyond)) - Math.Log(reach)), beyond);
                isFar = true;
            }
        }

        return isFar;
    }
}
