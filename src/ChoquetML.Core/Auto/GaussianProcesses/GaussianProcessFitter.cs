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
    public const int MostRegionsAtOnce = 8;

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

    public static (RegionTree Tree, RegionRows[] Regions) Plan(TrainingPoints training, Kernel kernel, FitJob job)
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

    public static Region SolveAmong(int[] rows, KernelSystem system, TrainingPoints training, Kernel kernel)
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

/// <summary>How a model's distinct rows have changed.</summary>
/// <param name="PlaceOfOld">The new place of each earlier row; −1 if it is gone.</param>
/// <param name="Altered">The rows that have gained or lost an equal one.</param>
internal sealed record PointChange(int[] PlaceOfOld, int[] Added, HashSet<int> Altered);

/// <summary>Solves again the regions whose rows have changed, and keeps the others.</summary>
internal static class GaussianProcessUpdater
{
    public static GaussianProcess Update(GaussianProcess old, TrainingPoints training, PointChange change, FitJob job)
    {
        var added = change.Added.ToLookup(row => old.Tree.RegionOf(training.Points[row]));
        IEnumerable<int> StayingIn(Region region) => region.Rows.Select(row => change.PlaceOfOld[row]).Where(row => row >= 0);
        int[][] rows = [.. old.Regions.Select((region, place) => StayingIn(region).Concat(added[place]).ToArray())];
        bool IsUntouched(int region) =>
            !added.Contains(region)
            && rows[region].Length == old.Regions[region].Rows.Length
            && !rows[region].Any(change.Altered.Contains);
        var regions = old
            .Regions.Select((region, place) => IsUntouched(place) ? region with { Rows = rows[place] } : null)
            .ToArray();

        var tree = old.Tree;
        if (rows.Zip(old.Regions).Any(pair => IsOutOfShape(pair.First.Length, pair.Second.Rows.Length)))
        {
            (tree, var plans) = GaussianProcessFitter.Plan(training, old.Kernel, job);
            rows = Array.ConvertAll(plans, plan => plan.Rows);
            regions = new Region?[plans.Length];
        }

        job.ForEach(
            FitProgress.Solving,
            rows.Length,
            GaussianProcessFitter.MostRegionsAtOnce,
            execution => new KernelSystem(execution),
            (system, region) => regions[region] ??= GaussianProcessFitter.SolveAmong(rows[region], system, training, old.Kernel)
        );
        return new GaussianProcess(training.Points, old.Kernel, tree, [.. regions.OfType<Region>()]);
    }

    /// <summary>A region that has lost most of its rows knows too little, and a large one that grows gets too dear to solve.</summary>
    private static bool IsOutOfShape(int rows, int before) =>
        rows <= before / 2 || (rows > before && rows > RegionSize.Largest.MostRowsAsOneRegion);
}
