using CsCheck;

namespace ChoquetML.Testing;

/// <summary>Seeded random cases.</summary>
internal static class Draw
{
    /// <summary>Runs a property on a fixed series of seeds, and names the seed that fails.</summary>
    public static void Cases(int count, Action<Random> property)
    {
        var seeds = new PCG(1, 2025);
        for (int i = 0; i < count; i++)
        {
            int seed = Gen.Int[0, int.MaxValue].Generate(seeds, null, out _);
            try
            {
                property(new Random(seed));
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"The property fails for seed {seed}: {error.Message}", error);
            }
        }
    }

    /// <summary>Values in [0, 1] that a float holds exactly. With few levels they are full of ties.</summary>
    public static double[] Row(this Random random, int features, int levels = 1 << 20) =>
        [.. Enumerable.Range(0, features).Select(_ => (double)(float)(random.Next(levels) / (levels - 1.0)))];

    public static double[][] Rows(this Random random, int count, int features, int levels = 1 << 20) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Row(features, levels))];

    /// <summary>Continuous rows or a coarse grid, by chance.</summary>
    public static double[][] AnyRows(this Random random, int count, int features) =>
        random.Rows(count, features, random.OneOf(2, 3, 6, 1 << 20, 1 << 20));

    /// <summary>Random classes, each of which occurs.</summary>
    public static int[] Classes(this Random random, int count, int classes) =>
        [.. Enumerable.Range(0, count).Select(row => row < classes ? row : random.Next(classes))];

    public static T OneOf<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static FeatureSet Subset(this Random random, int features) =>
        FeatureSet.Of(Enumerable.Range(0, features).Where(_ => random.Next(2) == 0).ToArray());

    /// <summary>Any monotone measure, not normalised, with some sets that add nothing.</summary>
    public static MonotoneMeasure Measure(this Random random, int features)
    {
        double[] table = new double[1 << features];
        for (int mask = 1; mask < table.Length; mask++)
        {
            double below = FeatureSet.FromMask((ulong)mask).Max(a => table[mask ^ (1 << a)]);
            table[mask] = below + (random.Next(4) == 0 && mask + 1 < table.Length ? 0 : random.NextDouble());
        }

        return MonotoneMeasure.FromTable(table);
    }
}
