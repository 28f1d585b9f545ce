namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>The rows that are solved together: a region's own, and before them the nearest ones outside it.</summary>
internal sealed record RegionRows(int[] Rows, int Border);

/// <summary>
/// Local Gaussian processes: a long table is split into overlapping regions of bounded size, so that the cost grows in
/// proportion to the rows.
/// </summary>
internal sealed class RegionPlanner(RowMatrix<double> points, AxisWeights weights, Execution execution)
{
    private const double Slack = 1.1;

    // A split passes on only the nearest of the rows outside a side, and its later borders are found among them.
    private const int CandidatesForEachBorderRow = 8;

    private readonly RegionSize _size = RegionSize.For(points.Rows, points.Columns);
    private readonly List<RegionSplit> _splits = [];
    private readonly List<RegionRows> _regions = [];

    public static (RegionTree Tree, RegionRows[] Regions) Whole(int count) =>
        (new RegionTree([]), [new RegionRows(Sorting.Identity(count), 0)]);

    public (RegionTree Tree, RegionRows[] Regions) Plan()
    {
        var waiting = new Stack<Part>([new Part(Sorting.Identity(points.Rows), [], [], Parent: -1, IsAbove: false)]);
        while (waiting.TryPop(out var part))
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            int regions = (part.Own.Length + _size.Own - 1) / _size.Own;
            var split =
                part.Own.Length > Slack * _size.Own
                    ? SplitChooser.Choose(points, part.Own, weights, regions / 2 / (double)regions)
                    : null;
            if (split is not var (axis, below, above))
            {
                Attach(part, ~_regions.Count);
                _regions.Add(WithBorder(part));
                continue;
            }

            // The middle of two neighbouring doubles can round up to the higher.
            double middle = (below + above) / 2;
            double threshold = middle < above ? middle : below;
            Attach(part, _splits.Count);
            _splits.Add(new RegionSplit(axis, threshold, 0, 0));
            int[] lower = Array.FindAll(part.Own, row => points[row, axis] <= threshold);
            int[] upper = Array.FindAll(part.Own, row => points[row, axis] > threshold);
            waiting.Push(Side(part, upper, lower, new Bound(axis, above, double.MaxValue), isAbove: true));
            waiting.Push(Side(part, lower, upper, new Bound(axis, double.MinValue, below), isAbove: false));
        }

        return (new RegionTree([.. _splits]), [.. _regions]);
    }

    private void Attach(Part part, int side)
    {
        if (part.Parent >= 0)
        {
            var parent = _splits[part.Parent];
            _splits[part.Parent] = part.IsAbove ? parent with { Above = side } : parent with { Below = side };
        }
    }

    private Part Side(Part parent, int[] own, int[] others, Bound bound, bool isAbove)
    {
        var byAxis = parent.Box.Append(bound).GroupBy(side => side.Axis);
        Bound[] box =
        [
            .. byAxis.Select(sides => new Bound(sides.Key, sides.Max(side => side.Low), sides.Min(side => side.High))),
        ];
        int wanted = Math.Max(own.Length, CandidatesForEachBorderRow * _size.Border);
        int[] candidates = Nearest([.. parent.Outside, .. others], box, wanted);
        return new Part(own, candidates, box, _splits.Count - 1, isAbove);
    }

    private RegionRows WithBorder(Part part)
    {
        int[] border = Nearest(part.Outside, part.Box, _size.Border);
        return new RegionRows([.. border, .. part.Own], border.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Nearest(int[] rows, Bound[] box, int count)
    {
        if (rows.Length <= count)
        {
            return rows;
        }

        double[] distances = new double[rows.Length];
        for (int place = 0; place < rows.Length; place++)
        {
            foreach (var (axis, low, high) in box)
            {
                double coordinate = points[rows[place], axis];
                distances[place] +=
                    weights.Singles[axis] * weights.Runs.Gap(axis, coordinate, Math.Max(low, Math.Min(high, coordinate)));
            }
        }

        return Rows.Take(rows, Sorting.Least(distances, count));
    }

    private readonly record struct Bound(int Axis, double Low, double High);

    private sealed record Part(int[] Own, int[] Outside, Bound[] Box, int Parent, bool IsAbove);
}

/// <summary>Chooses where to split a set of rows in two: so that the sides are of the wanted sizes, and far apart.</summary>
internal static class SplitChooser
{
    private const int SampleRows = 512;
    private const int CandidateAxes = 12;

    /// <summary>The axis, and the coordinates on either side of the split; null if the rows are all in one place.</summary>
    public static (int Axis, double Below, double Above)? Choose(
        RowMatrix<double> points,
        int[] rows,
        AxisWeights weights,
        double shareBelow
    )
    {
        int count = Math.Min(rows.Length, SampleRows);
        var sample = points.TakeRows([.. Enumerable.Range(0, count).Select(place => rows[(long)place * rows.Length / count])]);
        (int Axis, double Below, double Above)? best = null;
        double bestScore = 0;
        var widest = Enumerable.Range(0, points.Columns).OrderByDescending(axis => Spread(sample, axis, weights));
        foreach (int axis in widest.Take(CandidateAxes))
        {
            double[] sorted = sample.Column(axis);
            Array.Sort(sorted);
            int below = NearestBoundary(sorted, (int)(shareBelow * count));
            if (below == count)
            {
                continue;
            }

            double gap = weights.Runs.Gap(axis, sorted[..below].Average(), sorted[below..].Average());
            double score = weights.Singles[axis] * gap * below * (count - below);
            if (score > bestScore)
            {
                bestScore = score;
                best = (axis, sorted[below - 1], sorted[below]);
            }
        }

        return best;
    }

    /// <summary>In proportion to the mean weighted gap between two rows.</summary>
    private static double Spread(RowMatrix<double> sample, int axis, AxisWeights weights)
    {
        double gaps = 0;
        for (int row = 1; row < sample.Rows; row++)
        {
            gaps += weights.Runs.Gap(axis, sample[row, axis], sample[row / 2, axis]);
        }

        return weights.Singles[axis] * gaps;
    }

    /// <summary>The place nearest to the wanted one that does not part equal values; the end if they are all equal.</summary>
    private static int NearestBoundary(double[] sorted, int wanted)
    {
        int before = Sorting.FirstWhere(sorted.Length, place => sorted[place] >= sorted[wanted]);
        int after = Sorting.FirstWhere(sorted.Length, place => sorted[place] > sorted[wanted]);
        return before == 0 || (after < sorted.Length && after - wanted < wanted - before) ? after : before;
    }
}

/// <summary>
/// How many rows a region has. A solve costs their cube, and a few splits part close rows well only where the axes are few. So
/// regions are small in a narrow table, and larger in a wide one.
/// </summary>
/// <param name="Own">The rows within a region's splits.</param>
/// <param name="Border">The nearest rows outside the splits, which are solved with the region's own.</param>
internal readonly record struct RegionSize(int Own, int Border)
{
    private const int OwnRowsForEachAxis = 16;
    private const int FewestOwnRows = 384;
    private const int MostOwnRows = 1600;

    private const int MostBorderRows = 1100;

    // A border has some rows, and more for each of the region's own.
    private static readonly (int Rows, double ForEachOwn) ShortTableBorder = (300, 0.5);
    private static readonly (int Rows, double ForEachOwn) LongTableBorder = (600, 0.35);

    // A table that is only this much longer than a region with its border is solved faster whole.
    private const int SavedRows = 400;

    public static RegionSize Largest { get; } = new(MostOwnRows, MostBorderRows);

    public int MostRowsAsOneRegion => Own + Border + SavedRows;

    public static RegionSize For(int rows, int axes)
    {
        int own = Math.Clamp(OwnRowsForEachAxis * axes, FewestOwnRows, MostOwnRows);
        var border = rows < FitJob.RowsOfLongTable ? ShortTableBorder : LongTableBorder;
        return new RegionSize(own, Math.Min(MostBorderRows, border.Rows + (int)(border.ForEachOwn * own)));
    }
}
