using ChoquetML.Core.Common.Algebra;

namespace ChoquetML.Core.Auto.Kernels;

/// <summary>Solves K·α = targets among some rows, by Cholesky's method. One instance serves many sets of rows in turn.</summary>
internal sealed class KernelSystem(Execution execution)
{
    public Cholesky Cholesky { get; } = new(execution);

    /// <summary>The rows' points, a strip row for each axis.</summary>
    public StripMatrix Strips { get; } = new();

    /// <summary>A row for each row, and a column for each output.</summary>
    public StripMatrix DualCoefficients { get; } = new();

    /// <param name="problem">All rows.</param>
    /// <param name="rows">Those to solve.</param>
    /// <param name="kernel">Their likeness.</param>
    /// <param name="closeness">If given, it receives exp(−distance) in the tiles on and above the diagonal.</param>
    public void Solve(TrainingPoints problem, int[] rows, Kernel kernel, StripMatrix? closeness = null)
    {
        var matrix = Cholesky.Matrix;
        Kernel.Arrange(problem.Points, rows, Strips);
        Cholesky.Reset(rows.Length);
        kernel.FillCloseness(problem.Points, rows, Strips, matrix, execution);
        if (closeness is not null)
        {
            closeness.Reshape(matrix.Rows, rows.Length);
            matrix.Values.CopyTo(closeness.Values);
        }

        kernel.Complete(matrix, Rows.Take(problem.Weights, rows), problem.GroupsOf(rows));
        Cholesky.Factor();
        DualCoefficients.Reset(matrix.Rows, problem.Targets.Length);
        for (int output = 0; output < problem.Targets.Length; output++)
        {
            DualCoefficients.SetColumn(output, Rows.Take(problem.Targets[output], rows));
        }

        Cholesky.SolveInplace(DualCoefficients);
    }
}

/// <summary>Rows in the learned space.</summary>
/// <param name="Points">One point for each row.</param>
/// <param name="Weights">How much each row counts.</param>
/// <param name="Groups">Each row's group, if the user named groups.</param>
/// <param name="Targets">For each output, the centred value of each row.</param>
internal sealed record TrainingPoints(RowMatrix<double> Points, double[] Weights, int[]? Groups, double[][] Targets)
{
    public int Count => Weights.Length;

    public int[]? GroupsOf(int[] rows) => Groups is null ? null : Rows.Take(Groups, rows);

    public TrainingPoints Take(int[] rows) =>
        new(Points.TakeRows(rows), Rows.Take(Weights, rows), GroupsOf(rows), Rows.Take(Targets, rows));
}
