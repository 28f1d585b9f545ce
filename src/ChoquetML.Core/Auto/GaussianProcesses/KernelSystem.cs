using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>Solves K·α = targets among some rows, by Cholesky's method. One instance serves many sets of rows in turn.</summary>
internal sealed class KernelSystem(Execution execution)
{
    private static readonly double[] Ones = [.. Enumerable.Repeat(1.0, Tile)];

    public Cholesky Cholesky { get; } = new(execution);

    /// <summary>The rows' points, a strip row for each axis.</summary>
    public StripMatrix Strips { get; } = new();

    /// <summary>A row for each row, and a column for each output.</summary>
    public StripMatrix DualCoefficients { get; } = new();

    /// <param name="covariances">If given, it receives exp(−distance) in the tiles on and above the diagonal.</param>
    public void Solve(TrainingPoints training, int[] rows, Kernel kernel, StripMatrix? covariances = null)
    {
        var matrix = Cholesky.Matrix;
        Kernel.Arrange(training.Points, rows, Strips);
        Cholesky.Reset(rows.Length);
        execution.For(Strips.Strips, strip => FillStrip(training.Points, rows, kernel.Weights, strip));
        if (covariances is not null)
        {
            covariances.Reshape(matrix.Rows, rows.Length);
            matrix.Values.CopyTo(covariances.Values);
        }

        AddConstantAndNoise(matrix, kernel, Rows.Take(training.Weights, rows), training.GroupsOf(rows));
        Cholesky.Factor();
        DualCoefficients.Reset(matrix.Rows, training.Targets.Length);
        for (int output = 0; output < training.Targets.Length; output++)
        {
            DualCoefficients.SetColumn(output, Rows.Take(training.Targets[output], rows));
        }

        Cholesky.SolveInplace(DualCoefficients);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddConstantAndNoise(StripMatrix matrix, Kernel kernel, double[] weights, int[]? groups)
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
            matrix[row, row] += kernel.Noise / weights[row];
        }

        foreach (var (row, column) in Kernel.PairsInGroups(groups))
        {
            matrix[row, column] += kernel.GroupNoise;
        }
    }

    /// <summary>Writes exp(−distance) into one strip's tiles on and above the diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillStrip(RowMatrix<double> points, int[] rows, AxisWeights weights, int strip)
    {
        int count = Math.Min(rows.Length, (strip + 1) * Strip);
        var others = Strips.StripAt(strip);
        for (int row = 0; row < count; row++)
        {
            Best.Distances(points[rows[row]], others, weights, Cholesky.Matrix.Slice(strip, row, 1));
        }

        Best.NegativeExpInplace(Cholesky.Matrix.Slice(strip, 0, count));
    }
}

/// <summary>Rows in the learned space.</summary>
/// <param name="Targets">For each output, the centred value of each row.</param>
internal sealed record TrainingPoints(RowMatrix<double> Points, double[] Weights, int[]? Groups, double[][] Targets)
{
    public int Count => Weights.Length;

    public int[]? GroupsOf(int[] rows) => Groups is null ? null : Rows.Take(Groups, rows);

    public TrainingPoints Take(int[] rows) =>
        new(Points.TakeRows(rows), Rows.Take(Weights, rows), GroupsOf(rows), Rows.Take(Targets, rows));
}
