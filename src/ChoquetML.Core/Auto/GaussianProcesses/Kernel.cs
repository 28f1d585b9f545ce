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
    private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, Tile)];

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

    /// <summary>Writes exp(−distance) for some rows into the tiles on and above the diagonal.</summary>
    public void FillCovariances(
        RowMatrix<double> points,
        int[] rows,
        StripMatrix strips,
        StripMatrix matrix,
        Execution execution
    ) => execution.For(strips.Strips, strip => FillStrip(points, rows, strips, matrix, strip));

    /// <summary>Adds the constant and the noise to a matrix from <see cref="FillCovariances"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddConstantAndNoise(StripMatrix matrix, double[] weights, int[]? groups)
    {
        for (int strip = 0; strip < matrix.Strips; strip++)
        {
            for (int first = 0; first <= strip * Strip; first += Strip)
            {
                var rows = matrix.Slice(strip, first, Math.Min(Strip, weights.Length - first));
                Best.AddScaled(rows, 1, Ones.AsSpan(0, rows.Length));
            }
        }

        for (int row = 0; row < weights.Length; row++)
        {
            matrix[row, row] += Noise / weights[row];
        }

        foreach (var (row, column) in PairsInGroups(groups))
        {
            matrix[row, column] += GroupNoise;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillStrip(RowMatrix<double> points, int[] rows, StripMatrix strips, StripMatrix matrix, int strip)
    {
        int count = Math.Min(rows.Length, (strip + 1) * Strip);
        var others = strips.StripAt(strip);
        for (int row = 0; row < count; row++)
        {
            Best.Distances(points[rows[row]], others, Weights, matrix.Slice(strip, row, 1));
        }

        Best.NegativeExpInplace(matrix.Slice(strip, 0, count));
    }
}
