namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>A Gaussian process, and for each output its prediction at each row had that row been left out.</summary>
internal sealed record FittedProcess(GaussianProcess Process, double[][] LeftOut);

/// <summary>
/// Solves for the dual coefficients and the leave-one-out predictions (Rasmussen and Williams, 2006, algorithm 2.1 and equation
/// 5.12). Rows that say the same share one coefficient, as copied features share one weight.
/// </summary>
internal static class GaussianProcessFitter
{
    // The matrix of one region must fit in an array, and leave memory for the rest.
    private const int MostExactRows = 30_000;
    private const double ShareOfMemory = 0.5;

    // Each thread holds a matrix of up to 60 MB.
    private const int MostRegionsAtOnce = 8;

    public static FittedProcess Solve(TrainingPoints training, Kernel kernel, FitJob job)
    {
        var (tree, plans) = Plan(training, kernel, job);
        var regions = new Region[plans.Length];
        double[][] leftOut = [.. training.Targets.Select(_ => new double[training.Count])];
        job.ForEach(
            FitProgress.Solving,
            plans.Length,
            MostRegionsAtOnce,
            execution => new KernelSystem(execution),
            (system, region) => regions[region] = SolveRegion(system, training, kernel, plans[region], leftOut)
        );
        return new FittedProcess(new GaussianProcess(training.Points, kernel, tree, regions), leftOut);
    }

    private static (RegionTree Tree, RegionRows[] Regions) Plan(TrainingPoints training, Kernel kernel, FitJob job)
    {
        var plan = IsOneRegion(training.Count, training.Points.Columns, job)
            ? RegionPlanner.Whole(training.Count)
            : new RegionPlanner(training.Points, kernel.Weights, job.Execution).Plan();
        if (plan.Regions.Length > 1)
        {
            job.Log.Approximate(
                $"The votes are solved region by region, each with the rows around it, instead of among all rows at once."
            );
        }

        return plan;
    }

    private static Region SolveAmong(int[] rows, KernelSystem system, TrainingPoints training, Kernel kernel)
    {
        system.Solve(training, rows, kernel);
        double[][] alphas = [.. training.Targets.Select(_ => new double[WideKernels.Padded(rows.Length)])];
        for (int output = 0; output < alphas.Length; output++)
        {
            system.DualCoefficients.CopyColumn(output, alphas[output].AsSpan(0, rows.Length));
        }

        return new Region(rows, alphas);
    }

    private static bool IsOneRegion(int rows, int axes, FitJob job)
    {
        bool fits = rows <= MostExactRows && (double)rows * rows * sizeof(double) < ShareOfMemory * job.Execution.AvailableBytes;
        return rows <= RegionSize.For(rows, axes).MostRowsAsOneRegion || (job.IsExact && fits);
    }

    /// <summary>Leaving a row out changes its answer by its α over the inverse's diagonal, so that needs no second solve.</summary>
    private static Region SolveRegion(
        KernelSystem system,
        TrainingPoints training,
        Kernel kernel,
        RegionRows plan,
        double[][] leftOut
    )
    {
        var region = SolveAmong(plan.Rows, system, training, kernel);
        var (rows, alphas) = region;
        system.Cholesky.InvertFactor(plan.Border);
        double[] diagonal = system.Cholesky.InverseDiagonal(plan.Border);
        for (int output = 0; output < alphas.Length; output++)
        {
            for (int place = plan.Border; place < rows.Length; place++)
            {
                leftOut[output][rows[place]] = training.Targets[output][rows[place]] - (alphas[output][place] / diagonal[place]);
            }
        }

        return region;
    }
}
