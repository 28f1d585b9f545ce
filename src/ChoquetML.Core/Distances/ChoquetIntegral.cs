using ChoquetML.Core.Measures;

namespace ChoquetML;

/// <summary>The discrete Choquet integral (the paper's Definition 2.2).</summary>
public static class ChoquetIntegral
{
    /// <summary>The integral of one value for each feature. It looks at only m subsets.</summary>
    /// <param name="values">Finite values, which may be negative.</param>
    /// <param name="measure">The weights of the sets of features.</param>
    public static double Of(ReadOnlySpan<double> values, MonotoneMeasure measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        Check.Length(values.Length, measure.FeatureCount, nameof(values));
        Check.Finite(values);
        return measure.Integrate(values);
    }

    /// <summary>
    /// Splits the integral of non-negative values into one amount for each feature. Features with tied values share equally.
    /// </summary>
    internal static double[] Contributions(ReadOnlySpan<double> values, MonotoneMeasure measure)
    {
        int[] order = new int[values.Length];
        double[] chain = new double[values.Length];
        double[] amounts = new double[values.Length];
        Sorting.OrderDescending(values, order);
        measure.EvaluateChain(order, chain, ChainBound.Exact);
        for (int start = 0, end = 0; start < order.Length; start = end)
        {
            double sum = 0;
            for (; end < order.Length && values[order[end]] >= values[order[start]] * (1 - Tolerance.Tie); end++)
            {
                sum += values[order[end]] * Math.Max(0, chain[end] - (end > 0 ? chain[end - 1] : 0));
            }

            foreach (int feature in order[start..end])
            {
                amounts[feature] = sum / (end - start);
            }
        }

        return amounts;
    }
}
