namespace ChoquetML.Core.Common.Distances;

/// <summary>What a distance says about two points, besides how far apart they are.</summary>
internal static class MetricAnalysis
{
    /// <summary>One amount for each feature; they sum to the distance.</summary>
    public static double[] Contributions(this Metric metric, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = GapsOf(metric, x, y);
        metric.RaiseInplace(gaps);
        double[] amounts = IntegralShares.Of(gaps, metric.Measures.Mixed);
        LevelCopiesInplace(metric.Groups, gaps, amounts);
        double sum = amounts.Sum();
        double distance = metric.Distance(x, y);
        return sum > 0 ? [.. amounts.Select(amount => amount / sum * distance)] : amounts;
    }

    /// <summary>The integral of 1 − (gap / bound)^p.</summary>
    public static double Similarity(this Metric metric, ReadOnlySpan<double> x, ReadOnlySpan<double> y, double bound)
    {
        Check.Within(bound, double.Epsilon, double.MaxValue);
        return metric.Measures.Mixed.Integrate([.. GapsOf(metric, x, y).Select(gap => 1 - Math.Pow(gap / bound, metric.Power))]);
    }

    /// <summary>Sampled orders would give copies slightly different amounts.</summary>
    private static void LevelCopiesInplace(Grouping groups, double[] gaps, double[] amounts)
    {
        for (int group = 0; group < groups.Count; group++)
        {
            double first = gaps[groups.First(group)];
            int[] tied = Array.FindAll(groups[group].ToArray(), feature =>
                Math.Abs(gaps[feature] - first) <= Tolerance.Tie * first
            );
            double mean = tied.Average(feature => amounts[feature]);
            Array.ForEach(tied, feature => amounts[feature] = mean);
        }
    }

    private static double[] GapsOf(Metric metric, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        double[] gaps = new double[metric.FeatureCount];
        metric.Rule.Gaps(x, y, gaps);
        return gaps;
    }
}
