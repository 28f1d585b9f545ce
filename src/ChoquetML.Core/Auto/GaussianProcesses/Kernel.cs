using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>
/// The covariance of the labels of two rows: exp(−distance) + 1. It is positive definite, because the larger of two
/// gaps |a| and |b| is (|a + b| + |a − b|) / 2, which makes the distance a Manhattan one plus a squared Euclidean one.
/// </summary>
/// <param name="Weights">The distance.</param>
/// <param name="Noise">The noise variance of a row of weight 1.</param>
/// <param name="GroupNoise">The variance of a random effect that the rows of one group share.</param>
internal sealed record Kernel(AxisWeights Weights, double Noise, double GroupNoise)
{
    /// <summary>Lays points out for <see cref="WideKernels.Distances"/>.</summary>
    public static StripMatrix Arrange(RowMatrix<double> points, int[] rows, StripMatrix? strips = null)
    {
        strips ??= new StripMatrix();
        strips.Reset(points.Columns, rows.Length);
        for (int place = 0; place < rows.Length; place++)
        {
            strips.SetColumn(place, points[rows[place]]);
        }

        return strips;
    }

    /// <summary>The places, in the tiles on and above the diagonal, of two rows that are of one group.</summary>
    public static IEnumerable<(int Row, int Column)> PairsInGroups(int[]? groups) =>
        from members in Enumerable.Range(0, groups?.Length ?? 0).GroupBy(row => groups![row])
        from row in members
        from column in members
        where row / Strip <= column / Strip
        select (row, column);
}
