using ChoquetML.Core.Common.Algebra;

namespace ChoquetML.Core.Auto.Kernels;

/// <summary>Chooses where to cut a set of rows in two: so that the sides are of the wanted sizes, and far apart.</summary>
internal static class CutChooser
{
    private const int SampleRows = 512;
    private const int CandidateAxes = 12;

    /// <summary>The axis, and the coordinates on either side of the cut; null if the rows are all in one place.</summary>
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
        foreach (
            int axis in Enumerable
                .Range(0, points.Columns)
                .OrderByDescending(axis => Spread(sample, axis, weights))
                .Take(CandidateAxes)
        )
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
