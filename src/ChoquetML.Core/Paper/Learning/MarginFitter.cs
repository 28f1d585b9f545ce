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
        int[] rows =
        [
            .. Sorting.Shuffled(firsts.Length, new Random(context.Settings.Seed)).Take(Queries).Select(point => firsts[point]),
        ];

        // For each query and each level, the distances to the query's neighbours.
        double[][][] trials = new double[rows.Length][][];
        context.Execution.For(rows.Length, query =>
        {
            int own = rows[query];
            var nearest = index.Search(points[own], NeighborsOfQuery, TieRule.First, row =>
                row != own && firsts[index.RowsOfPoint.GroupOf[row]] == row
            );
            trials[query] = Array.ConvertAll(levels, level =>
                Array.ConvertAll(nearest, row => level.Distance(points[own], points[row.Row]))
            );
        });

        double MarginOf(int level, double width)
        {
            double square = trials
                .SelectMany(trial => Errors(trial[level], trial[^1]))
                .DefaultIfEmpty()
                .Average(error => error * error);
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
        double[] logs =
        [
            .. distances.Zip(estimates, (distance, estimate) => Math.Log(distance / estimate)).Where(double.IsFinite),
        ];
        return logs.Select(log => log - logs.Average());
    }

    private static bool HasTies(double[] sorted) =>
        sorted.Zip(sorted.Skip(1)).Any(pair => pair.Second <= pair.First * (1 + Tolerance.Tie));
}
