namespace ChoquetML.Core.Common.Algebra;

/// <summary>Quadratic programming for a handful of variables with lower bounds, by trying each active set.</summary>
internal static class BoundedQuadratic
{
    /// <summary>The x ≥ lowest with the least xᵀ·curvature·x / 2 + slope·x. The curvature must be positive definite.</summary>
    public static double[] Minimize(double[,] curvature, double[] slope, double[] lowest)
    {
        var cholesky = new Cholesky(Execution.Serial);
        var column = new StripMatrix();
        double[] best = lowest;
        for (int mask = 1; mask < 1 << slope.Length; mask++)
        {
            int[] free = [.. Enumerable.Range(0, slope.Length).Where(variable => (mask & (1 << variable)) != 0)];
            cholesky.Reset(free.Length);
            cholesky.Matrix.Values.Clear();
            column.Reset(cholesky.Matrix.Rows, 1);
            for (int i = 0; i < free.Length; i++)
            {
                column[i, 0] = -slope[free[i]] - RowTimes(curvature, free[i], lowest);
                for (int j = 0; j < free.Length; j++)
                {
                    cholesky.Matrix[i, j] = curvature[free[i], free[j]];
                }
            }

            cholesky.Factor();
            cholesky.SolveInplace(column);
            double[] candidate = [.. lowest];
            for (int i = 0; i < free.Length; i++)
            {
                candidate[free[i]] += Math.Max(0, column[i, 0]);
            }

            best = ValueAt(curvature, slope, candidate) < ValueAt(curvature, slope, best) ? candidate : best;
        }

        return best;
    }

    private static double ValueAt(double[,] curvature, double[] slope, double[] point)
    {
        double value = 0;
        for (int row = 0; row < point.Length; row++)
        {
            value += point[row] * (slope[row] + (RowTimes(curvature, row, point) / 2));
        }

        return value;
    }

    private static double RowTimes(double[,] matrix, int row, double[] vector)
    {
        double sum = 0;
        for (int column = 0; column < vector.Length; column++)
        {
            sum += matrix[row, column] * vector[column];
        }

        return sum;
    }
}
