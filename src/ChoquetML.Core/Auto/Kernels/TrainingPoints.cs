namespace ChoquetML.Core.Auto.Kernels;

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
