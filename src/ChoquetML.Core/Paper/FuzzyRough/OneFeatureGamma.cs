namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>γ of a single feature in n log n: on a line, one sweep in each direction finds every row's nearest rival.</summary>
internal static class OneFeatureGamma
{
    /// <param name="values">The feature's scaled values.</param>
    /// <param name="cap">The largest gap.</param>
    /// <param name="outcomes">Not all equal.</param>
    public static double Of(double[] values, double cap, Outcomes outcomes)
    {
        int[] ascending = [.. Sorting.Identity(values.Length).OrderBy(row => values[row])];
        int[][] sweeps = [ascending, [.. Enumerable.Reverse(ascending)]];
        float[] targets = outcomes.ScaledTargets();
        double[] regions = targets.Length > 0 ? OfTargets(values, sweeps, targets) : OfClasses(values, sweeps, cap, outcomes);
        return regions.Zip(outcomes.Weights, (region, weight) => region * weight).Sum();
    }

    private static double[] OfClasses(double[] values, int[][] sweeps, double cap, Outcomes outcomes)
    {
        double[] nearest = [.. values.Select(_ => cap)];
        foreach (int[] rows in sweeps)
        {
            for (int i = 1, enemy = -1; i < rows.Length; i++)
            {
                enemy = outcomes.ClassOf(rows[i]) == outcomes.ClassOf(rows[i - 1]) ? enemy : rows[i - 1];
                nearest[rows[i]] =
                    enemy < 0 ? nearest[rows[i]] : Math.Min(nearest[rows[i]], Math.Abs(values[rows[i]] - values[enemy]));
            }
        }

        return nearest;
    }

    private static double[] OfTargets(double[] values, int[][] sweeps, float[] targets)
    {
        // Each minimum starts at the row's own offset, at most 1, so the cap on a category's gap never matters.
        double[] Nearest(IEnumerable<double> offsets)
        {
            double[] nearest = [.. offsets];
            foreach (int[] rows in sweeps)
            {
                for (int i = 1; i < rows.Length; i++)
                {
                    double gap = Math.Abs(values[rows[i]] - values[rows[i - 1]]);
                    nearest[rows[i]] = Math.Min(nearest[rows[i]], nearest[rows[i - 1]] + gap);
                }
            }

            return nearest;
        }

        var region = new LukasiewiczRegion(targets, 1);
        double[] us = Nearest(targets.Select(target => (double)target));
        double[] ws = Nearest(targets.Select(target => 1.0 - target));
        return [.. us.Zip(ws, (u, w) => Math.Max(0, region.Of(u, w) - region.OnEmptySet))];
    }
}
