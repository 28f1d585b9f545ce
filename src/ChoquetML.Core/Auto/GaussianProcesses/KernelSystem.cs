namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>Solves K·α = targets among some rows, by Cholesky's method. One instance serves many sets of rows in turn.</summary>
internal sealed class KernelSystem(Execution execution)
{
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
        kernel.FillCovariances(training.Points, rows, Strips, matrix, execution);
        if (covariances is not null)
        {
            covariances.Reshape(matrix.Rows, rows.Length);
            matrix.Values.CopyTo(covariances.Values);
        }

        kernel.AddConstantAndNoise(matrix, Rows.Take(training.Weights, rows), training.GroupsOf(rows));
        Cholesky.Factor();
        DualCoefficients.Reset(matrix.Rows, training.Targets.Length);
        for (int output = 0; output < training.Targets.Length; output++)
        {
            DualCoefficients.SetColumn(output, Rows.Take(training.Targets[output], rows));
        }

        Cholesky.SolveInplace(DualCoefficients);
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
