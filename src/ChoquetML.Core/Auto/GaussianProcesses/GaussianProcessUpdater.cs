namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>How a model's distinct rows have changed.</summary>
/// <param name="PlaceOfOld">The new place of each earlier row; −1 if it is gone.</param>
/// <param name="Added">The rows that are new.</param>
/// <param name="Altered">The rows that have gained or lost an equal one.</param>
internal sealed record PointChange(int[] PlaceOfOld, int[] Added, HashSet<int> Altered);

/// <summary>Solves again the regions whose rows have changed, and keeps the others.</summary>
internal static class GaussianProcessUpdater
{
    public static GaussianProcess Update(GaussianProcess old, TrainingPoints training, PointChange change, FitJob job)
    {
        var added = change.Added.ToLookup(row => old.Tree.RegionOf(training.Points[row]));
        int[][] rows =
        [
            .. old.Regions.Select(
                (region, place) =>
                    region.Rows.Select(row => change.PlaceOfOld[row]).Where(row => row >= 0).Concat(added[place]).ToArray()
            ),
        ];
        bool IsUntouched(int region) =>
            !added.Contains(region)
            && rows[region].Length == old.Regions[region].Rows.Length
            && !rows[region].Any(change.Altered.Contains);
        Region?[] regions =
        [
            .. old.Regions.Select((region, place) => IsUntouched(place) ? region with { Rows = rows[place] } : null),
        ];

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
