using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Algebra;
using ChoquetML.Core.Common.Models;
using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.Gaps;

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
