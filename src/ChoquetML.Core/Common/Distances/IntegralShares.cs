namespace ChoquetML.Core.Common.Distances;

/// <summary>
/// Splits a Choquet integral over the features: from the largest value down, each gives its value times what it adds to the
/// measure. Tied values have no order, so what they add is averaged over their orders.
/// </summary>
internal static class IntegralShares
{
    // All orders of a tie take one evaluation for each of its subsets.
    private const int MostTiedForAllOrders = 10;
    private const int MostTiedForAllOrdersOnDemand = 4;

    // Each is also taken backwards, which makes the mean exact for a 2-additive measure.
    private const int SampledOrders = 24;

    public static double[] Of(double[] values, MonotoneMeasure measure)
    {
        int[] order = new int[values.Length];
        Sorting.OrderDescending(values, order);
        var ties = TiesOf(values, order);
        int mostTied = measure.ChainCost > 0 ? MostTiedForAllOrdersOnDemand : MostTiedForAllOrders;
        var longTies = ties.FindAll(tie => order[tie].Length > mostTied);
        double[] gains = MeanGains(order, longTies, measure);
        foreach (var tie in ties.Except(longTies))
        {
            WriteExactGains(order[..tie.Start], order[tie], measure, gains);
        }

        return [.. values.Zip(gains, (value, gain) => value * Math.Max(0, gain))];
    }

    /// <summary>The runs of two or more equal values above 0.</summary>
    private static List<Range> TiesOf(double[] values, int[] order)
    {
        var ties = new List<Range>();
        for (int start = 0, end = 0; start < order.Length && values[order[start]] > 0; start = end)
        {
            while (end < order.Length && values[order[end]] >= values[order[start]] * (1 - Tolerance.Tie))
            {
                end++;
            }

            if (end > start + 1)
            {
                ties.Add(start..end);
            }
        }

        return ties;
    }

    private static double[] MeanGains(int[] order, List<Range> ties, MonotoneMeasure measure)
    {
        double[] mean = new double[order.Length];
        if (ties.Count == 0)
        {
            ShapleyIndices.AddGains(measure, order, 1, mean);
            return mean;
        }

        var random = new Random(0);
        int[] drawn = [.. order];
        for (int draw = 0; draw < SampledOrders; draw++)
        {
            ties.ForEach(tie => Sorting.Shuffle(drawn.AsSpan(tie), random));
            ShapleyIndices.AddGains(measure, drawn, 0.5 / SampledOrders, mean);
            ties.ForEach(tie => drawn.AsSpan(tie).Reverse());
            ShapleyIndices.AddGains(measure, drawn, 0.5 / SampledOrders, mean);
        }

        return mean;
    }

    /// <summary>The Shapley values of the tied features, once the earlier ones are there.</summary>
    private static void WriteExactGains(int[] earlier, int[] tied, MonotoneMeasure measure, double[] gains)
    {
        double WeightWith(int mask) =>
            measure.Evaluate(FeatureSet.Of(earlier.Concat(tied.Where((_, bit) => ((mask >> bit) & 1) == 1))));
        double[] shapley = ShapleyIndices.FromTable([.. Enumerable.Range(0, 1 << tied.Length).Select(WeightWith)]);
        for (int bit = 0; bit < tied.Length; bit++)
        {
            gains[tied[bit]] = shapley[bit];
        }
    }
}
