namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>
/// Kriging weights: how much the label of each of a query's nearest rows counts in a Gaussian process on those rows alone.
/// </summary>
internal static class KrigingWeights
{
    /// <summary>Shares that sum to 1. A row that is screened by nearer ones can have a negative weight, and is given 0.</summary>
    public static double[] Of(ReadOnlySpan<double> query, RowMatrix<double> points, double[] weights, Kernel kernel)
    {
        int[] rows = Sorting.Identity(points.Rows);
        var strips = new StripMatrix();
        double[] covariances = new double[WideKernels.Padded(points.Rows)];
        Kernel.Arrange(points, rows, strips);
        kernel.Weights.Distances(query, strips, covariances);
        WideKernels.Best.NegativeExpInplace(covariances);

        var system = new KernelSystem(Execution.Serial);
        system.Solve(
            new TrainingPoints(
                points,
                weights,
                null,
                [
                    [.. rows.Select(row => covariances[row] + 1)],
                ]
            ),
            rows,
            kernel
        );
        double[] shares = [.. rows.Select(row => system.DualCoefficients[row, 0] > 0 ? system.DualCoefficients[row, 0] : 0)];
        double total = shares.Sum();
        return double.IsNormal(total) ? [.. shares.Select(share => share / total)] : [.. shares.Select(_ => 1.0 / shares.Length)];
    }
}
