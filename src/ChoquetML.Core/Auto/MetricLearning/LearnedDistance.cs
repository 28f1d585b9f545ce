using ChoquetML.Core.Auto.Preprocessing;
using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.MetricLearning;

/// <summary>The Choquet distance of the learned gaps under the learned measure, as users and explanations see it.</summary>
internal sealed class LearnedDistance : IModelDistance
{
    private readonly RowCoder _coder;
    private readonly Space _space;
    private readonly LearnedMeasure _learned;

    public LearnedDistance(RowCoder coder, Space space, LearnedMeasure learned)
    {
        _coder = coder;
        _space = space;
        _learned = learned;

        // Features that work only together must all be close, so the distance weighs their largest gap. This measure shows that as
        // a positive interaction, as γ does, and has the same Shapley values as its dual.
        Measure = GroupedMeasure.Of(learned.OnFeatures(), coder.Groups);
        IntegratedMeasure = Measure.Dual();
    }

    public MonotoneMeasure Measure { get; }

    public MonotoneMeasure IntegratedMeasure { get; }

    public double[] PointOf(ReadOnlySpan<float> row)
    {
        var coded = _coder.CreateRow();
        _coder.Code(row, coded);
        return Array.ConvertAll(_space.Axes, axis => axis.Unbounded(coded.Levels[axis.Feature]));
    }

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => _learned.Distance(x, y);

    public double Similarity(ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound)
    {
        Check.Within(bound, double.Epsilon, double.MaxValue);
        return IntegratedMeasure.Integrate([.. Gaps(x, y).Select(gap => 1 - (gap / bound))]);
    }

    /// <summary>The gap in each column. Copies have the same.</summary>
    public double[] Gaps(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = _learned.Gaps(x, y);
        return [.. _coder.Groups.GroupOf.Select(feature => feature < 0 ? 0 : gaps[feature])];
    }

    public double[] Contributions(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] amounts = _learned.Contributions(x, y);
        return [.. _coder.Groups.GroupOf.Select(feature => feature < 0 ? 0 : amounts[feature] / _coder.Groups.Size(feature))];
    }

    public IRowSearch Index(RowMatrix<double> points) => new StripSearch(points.Rows, row => points[row].ToArray(), _learned);

    public StripSearch Index(RowMatrix<float> rows) => new(rows.Rows, row => PointOf(rows[row]), _learned);
}

/// <summary>Exact search under the learned distance, whose squared gaps rule the box tree out.</summary>
/// <remarks>A vector scan gives a lower bound for every row, and only rows that could be near enough get the distance itself.</remarks>
internal sealed class StripSearch : IRowSearch
{
    // Covers the rounding by which a bound can exceed its distance.
    private const double Slack = 1 + (2 * Tolerance.Tie);

    private readonly LearnedMeasure _measure;
    private readonly AxisWeights _bound;
    private readonly StripMatrix _strips;

    public StripSearch(int rows, Func<int, double[]> pointOf, LearnedMeasure measure)
    {
        _measure = measure;
        _bound = measure.LowerBound();
        _strips = new StripMatrix(_bound.Singles.Length, rows);
        RowCount = rows;
        for (int row = 0; row < rows; row++)
        {
            _strips.SetColumn(row, pointOf(row));
        }
    }

    public int RowCount { get; }

    public ReadOnlySpan<double> PointOfRow(int row)
    {
        double[] point = new double[_strips.Rows];
        _strips.CopyColumn(row, point);
        return point;
    }

    public double Between(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => _measure.Distance(x, y);

    public Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties) => Search(point, k, ties, _ => true);

    public Neighbor[] Search(ReadOnlySpan<double> point, int k, TieRule ties, Func<int, bool> condition)
    {
        var (candidates, kth) = Scan(point, k, condition);
        var nearer = candidates.FindAll(row => row.Distance < kth * (1 - Tolerance.Tie));
        var tied = candidates.Where(row =>
            row.Distance >= kth * (1 - Tolerance.Tie) && row.Distance <= kth * (1 + Tolerance.Tie)
        );
        return
        [
            .. nearer
                .Concat(ties == TieRule.All ? tied : tied.Take(k - nearer.Count))
                .OrderBy(row => row.Distance)
                .ThenBy(row => row.Row),
        ];
    }

    /// <summary>Rows in their order, among them all that are near enough, and the k-th distance; infinite if there are fewer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (List<Neighbor> Candidates, double Kth) Scan(ReadOnlySpan<double> point, int k, Func<int, bool> condition)
    {
        Span<double> bounds = stackalloc double[Strip];
        double[] other = new double[point.Length];
        var candidates = new List<Neighbor>();

        // The queue gives up its lowest priority first, which is the longest distance kept.
        var shortest = new PriorityQueue<double, double>();
        double kth = double.PositiveInfinity;
        for (int start = 0; start < RowCount; start += Strip)
        {
            Best.Distances(point, _strips.StripAt(start / Strip), _bound, bounds);
            for (int row = start; row < Math.Min(RowCount, start + Strip); row++)
            {
                if (bounds[row - start] > kth * Slack || !condition(row))
                {
                    continue;
                }

                _strips.CopyColumn(row, other);
                double distance = _measure.Distance(point, other);
                candidates.Add(new Neighbor(row, distance));
                shortest.Enqueue(distance, -distance);
                if (shortest.Count > k)
                {
                    shortest.Dequeue();
                }

                kth = shortest.Count == k ? shortest.Peek() : kth;
            }
        }

        return (candidates, kth);
    }
}
