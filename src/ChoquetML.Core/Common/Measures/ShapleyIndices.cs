using SpecialFunctions = MathNet.Numerics.SpecialFunctions;

namespace ChoquetML.Core.Common.Measures;

/// <summary>Shapley values and pairwise interaction indices: exact from a table, or averaged over random orders.</summary>
internal static class ShapleyIndices
{
    public static double[] FromTable(ReadOnlySpan<double> table)
    {
        int count = BitOperations.Log2((uint)table.Length);
        double[] shares = SharesBySize(count - 1);
        double[] values = new double[count];
        for (int feature = 0; feature < count; feature++)
        {
            int bit = 1 << feature;
            for (int mask = bit; mask < table.Length; mask = (mask + 1) | bit)
            {
                values[feature] += shares[BitOperations.PopCount((uint)mask) - 1] * (table[mask] - table[mask ^ bit]);
            }
        }

        return values;
    }

    public static double InteractionFromTable(ReadOnlySpan<double> table, int first, int second)
    {
        double[] shares = SharesBySize(BitOperations.Log2((uint)table.Length) - 2);
        int both = (1 << first) | (1 << second);
        double sum = 0;
        for (int mask = both; mask < table.Length; mask = (mask + 1) | both)
        {
            double gain = table[mask] - table[mask ^ (1 << first)] - (table[mask ^ (1 << second)] - table[mask ^ both]);
            sum += shares[BitOperations.PopCount((uint)mask) - 2] * gain;
        }

        return sum;
    }

    /// <summary>Each sample averages a random order and its reverse, whose errors largely cancel.</summary>
    public static Estimate[] Sample(MonotoneMeasure measure, int samples, int seed, Execution execution) =>
        Average(measure.FeatureCount, measure.FeatureCount, samples, seed, execution, (order, sample) =>
        {
            AddGains(measure, order, 0.5, sample);
            Array.Reverse(order);
            AddGains(measure, order, 0.5, sample);
        });

    /// <summary>
    /// The interaction of a and b is b's mean gain when a comes first less its mean gain when a comes last,
    /// so two chains estimate a's interaction with every other feature.
    /// </summary>
    public static Estimate[] SampleInteractions(
        MonotoneMeasure measure,
        int[] features,
        int samples,
        int seed,
        Execution execution
    ) => Average(measure.FeatureCount, features.Length * features.Length, samples, seed, execution, (order, sample) =>
        {
            for (int i = 0; i < features.Length; i++)
            {
                int[] others = [.. order.Where(feature => feature != features[i])];
                double[] gains = new double[order.Length];
                AddGains(measure, [features[i], .. others], 0.5, gains);
                AddGains(measure, [.. others, features[i]], -0.5, gains);
                for (int j = 0; j < features.Length; j++)
                {
                    double half = i == j ? 0 : gains[features[j]];
                    sample[(i * features.Length) + j] += half;
                    sample[(j * features.Length) + i] += half;
                }
            }
        });

    /// <summary>The chance that a given set of each size comes before a feature in a random order.</summary>
    private static double[] SharesBySize(int others) =>
        [.. Enumerable.Range(0, others + 1).Select(size => 1 / ((others + 1) * SpecialFunctions.Binomial(others, size)))];

    /// <summary>Adds a multiple of each feature's marginal contribution in one order.</summary>
    public static void AddGains(MonotoneMeasure measure, int[] order, double weight, double[] gains)
    {
        double[] chain = new double[order.Length];
        measure.EvaluateChain(order, chain, ChainBound.Exact);
        for (int i = 0; i < order.Length; i++)
        {
            gains[order[i]] += weight * (chain[i] - (i > 0 ? chain[i - 1] : 0));
        }
    }

    private static Estimate[] Average(
        int featureCount,
        int length,
        int samples,
        int seed,
        Execution execution,
        Action<int[], double[]> draw
    )
    {
        var random = new Random(seed);
        int[] seeds = [.. Enumerable.Range(0, samples).Select(_ => random.Next())];
        var statistics = Enumerable.Range(0, length).Select(_ => new RunningStatistics()).ToArray();
        execution.For(
            samples,
            () => new double[length],
            (sample, number) =>
            {
                Array.Clear(sample);
                draw(Sorting.Shuffled(featureCount, new Random(seeds[number])), sample);
            },
            (sample, _) =>
            {
                for (int i = 0; i < length; i++)
                {
                    statistics[i].Push(sample[i]);
                }
            }
        );
        return [.. statistics.Select(values => new Estimate(values.Mean, Math.Sqrt(values.Variance / samples)))];
    }
}
