using ChoquetML.Core.Paper.Search;
using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.MetricLearning;

/// <summary>The Choquet distance of the learned gaps under the learned measure, as users and explanations see it.</summary>
internal sealed class LearnedDistance(RowCoder coder, Space space, LearnedMeasure learned) : IModelDistance
{
    private MonotoneMeasure? _dual;

    // Features that work only together must all be close, so the distance weighs their largest gap. This measure shows that as
    // a positive interaction, as γ does, and has the same Shapley values as its dual.
    public MonotoneMeasure Measure { get; } = GroupedMeasure.Of(learned.OnFeatures(), coder.Groups);

    public double[] PointOf(ReadOnlySpan<float> row)
    {
        var coded = coder.Code(row);
        return Array.ConvertAll(space.Axes, axis => axis.Unbounded(coded.Levels[axis.Feature]));
    }

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => learned.Distance(x, y);

    public double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound)
    {
        Check.Within(bound, double.Epsilon, double.MaxValue);
        _dual ??= Measure.Dual();
        return _dual.Integrate([.. Gaps(x, y).Select(gap => 1 - (gap / bound))]);
    }

    /// <summary>The gap in each column. Copies have the same.</summary>
    public double[] Gaps(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = learned.Gaps(x, y);
        return [.. coder.Groups.GroupOf.Select(feature => feature < 0 ? 0 : gaps[feature])];
    }

    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] amounts = learned.Contributions(x, y);
        return [.. coder.Groups.GroupOf.Select(feature => feature < 0 ? 0 : amounts[feature] / coder.Groups.Size(feature))];
    }

    public IRowSearch Index(RowMatrix<double> points) => Index(points.Rows, row => points[row].ToArray());

    public StripSearch Index(RowMatrix<float> rows) => Index(rows.Rows, row => PointOf(rows[row]));

    private StripSearch Index(int rows, Func<int, double[]> pointOf) =>
        new(StripMatrix.OfColumns(space.Count, rows, pointOf), rows, learned);
}

/// <summary>Exact search under the learned distance, whose squared gaps rule the box tree out.</summary>
/// <remarks>A vector scan gives a lower bound for every row, and only rows that could be near enough get the distance itself.</remarks>
internal sealed class StripSearch(StripMatrix points, int rowCount, LearnedMeasure measure) : IRowSearch
{
    // Covers the rounding by which a bound can exceed its distance.
    private const double Slack = 1 + (2 * Tolerance.Tie);

    private readonly AxisWeights _bound = measure.LowerBound();
    private readonly Grouping _rows = Grouping.Singletons(rowCount);

    public int RowCount => rowCount;

    public ReadOnlySpan<double> PointOfRow(int row)
    {
        double[] point = new double[points.Rows];
        points.CopyColumn(row, point);
        return point;
    }

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => measure.Distance(x, y);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties, Func<int, bool>? condition = null)
    {
        Span<double> bounds = stackalloc double[Strip];
        double[] other = new double[point.Length];
        var found = new NeighborList(_rows, tieReach: double.PositiveInfinity);
        found.Reset(k);
        for (int start = 0; start < rowCount; start += Strip)
        {
            Best.Distances(point, points.StripAt(start / Strip), _bound, bounds);
            for (int row = start; row < Math.Min(rowCount, start + Strip); row++)
            {
                if (bounds[row - start] <= found.Kth * Slack && (condition?.Invoke(row) ?? true))
                {
                    points.CopyColumn(row, other);
                    found.Add(row, measure.Distance(point, other));
                }
            }
        }

        var rows = new List<Neighbor>();
        found.KeepWithin(found.Kth * Slack);
        found.Finish();
        found.ListRows(k, ties, rows);
        return [.. rows];
    }
}
