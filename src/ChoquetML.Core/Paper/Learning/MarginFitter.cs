using ChoquetML.Core.Paper.Search;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>Measures how far each estimate of a costly distance misranks the nearest rows of a few training rows.</summary>
internal static class MarginFitter
{
    private const int Queries = 32;
    private const int NeighborsOfQuery = 8;

    // In standard deviations of the error.
    private const double Width = 3;
    private const double NarrowWidth = 2;
    private const double LeastMargin = 0.002;

    /// <summary>The shortlist with margins: first safe ones, then narrow ones that leave less work.</summary>
    public static (Shortlist Safe, Shortlist Narrow) Fit(Metric metric, Shortlist shortlist, FitContext context)
    {
        var points = context.Points;
        Metric[] levels = [shortlist.Metric, .. PointIndex.RerankersOf(metric)];
        var index = new PointIndex(points, shortlist.Metric, []);
        int[] firsts = index.RowsOfPoint.Firsts();
        int[] shuffled = Sorting.Shuffled(firsts.Length, new Random(context.Settings.Seed));
        int[] rows = [.. shuffled.Take(Queries).Select(point => firsts[point])];

        // For each query and each level, the distances to the query's neighbours.
        double[][][] trials = new double[rows.Length][][];
        context.Execution.For(rows.Length, query =>
        {
            int own = rows[query];
            bool IsOtherPoint(int row) => row != own && firsts[index.RowsOfPoint.GroupOf[row]] == row;
            var nearest = index.Search(points[own], NeighborsOfQuery, TieRule.First, IsOtherPoint);
            double[] DistancesUnder(Metric level) =>
                Array.ConvertAll(nearest, row => level.Distance(points[own], points[row.Row]));
            trials[query] = Array.ConvertAll(levels, DistancesUnder);
        });

        double MarginOf(int level, double width)
        {
            var errors = trials.SelectMany(trial => Errors(trial[level], trial[^1]));
            double square = errors.DefaultIfEmpty().Average(error => error * error);
            return Math.Max(LeastMargin, Math.Exp(width * Math.Sqrt(square)) - 1);
        }

        bool tiesAreRare = Array.TrueForAll(trials, trial => !HasTies([.. trial[^1].Order()]));
        Shortlist With(IEnumerable<double> margins) => shortlist with { Margins = [.. margins], TiesAreRare = tiesAreRare };

        // The last reranker costs the most and changes the least, so narrow margins leave it near ties only.
        var estimates = Enumerable.Range(0, levels.Length - 1);
        return (
            With(estimates.Select(level => MarginOf(level, Width))),
            With(estimates.SkipLast(1).Select(level => MarginOf(level, NarrowWidth)).Append(LeastMargin))
        );
    }

    /// <summary>As logarithms. What one query's errors share changes no order, and is taken out.</summary>
    private static IEnumerable<double> Errors(double[] estimates, double[] distances)
    {
        var ratios = distances.Zip(estimates, (distance, estimate) => distance / estimate);
        double[] logs = [.. ratios.Select(ratio => Math.Log(ratio)).Where(double.IsFinite)];
        return logs.Select(log => log - logs.Average());
    }

    private static bool HasTies(double[] sorted) =>
        sorted.Zip(sorted.Skip(1)).Any(pair => pair.Second <= pair.First * (1 + Tolerance.Tie));
}
