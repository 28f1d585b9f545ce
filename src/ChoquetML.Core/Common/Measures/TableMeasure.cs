namespace ChoquetML.Core.Common.Measures;

/// <summary>A measure that stores the weight of every subset.</summary>
internal sealed class TableMeasure(double[] table) : MonotoneMeasure(BitOperations.Log2((uint)table.Length))
{
    public override double Total => table[^1];

    public ReadOnlySpan<double> Values => table;

    internal override double Evaluate(FeatureSet features) => table[features.Mask];

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        for (int i = 0, mask = 0; i < order.Length; i++)
        {
            mask |= 1 << order[i];
            values[i] = table[mask];
        }
    }

    /// <summary>The general sum without its pooled buffers: this runs for every neighbour of every prediction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override double Integrate(ReadOnlySpan<double> values, ChainBound bound = default)
    {
        Span<int> order = stackalloc int[Limits.TableFeatures];
        Sorting.OrderDescending(values, order);
        double sum = 0;
        for (int i = 0, mask = 0; i < values.Length; i++)
        {
            mask |= 1 << order[i];
            sum += (values[order[i]] - (i + 1 < values.Length ? values[order[i + 1]] : 0)) * table[mask];
        }

        return sum;
    }

    internal override double[] Tabulate() => [.. table];
}

/// <summary>Passes over tables that hold one value for each subset, indexed by bit mask.</summary>
internal static class SubsetTables
{
    public static int FeatureCountOf(int length, string name) =>
        BitOperations.IsPow2(length) && length is >= 2 and <= 1 << Limits.TableFeatures
            ? BitOperations.Log2((uint)length)
            : throw new ArgumentException(
                Text.Of(
                    $"A table has 2^m values for 1 to {Limits.TableFeatures} features, one for each subset, but this one has {length}."
                ),
                name
            );

    /// <summary>With sign 1, each cell becomes the sum over its subsets. Sign -1 undoes that.</summary>
    public static void SumOverSubsetsInplace(Span<double> table, double sign)
    {
        for (int bit = 1; bit < table.Length; bit <<= 1)
        {
            for (int mask = bit; mask < table.Length; mask = (mask + 1) | bit)
            {
                table[mask] += sign * table[mask ^ bit];
            }
        }
    }

    /// <summary>Makes a table monotone: the empty set becomes 0 and each cell the maximum over its subsets.</summary>
    public static void MaxOverSubsetsInplace(Span<double> table)
    {
        table[0] = 0;
        for (int bit = 1; bit < table.Length; bit <<= 1)
        {
            for (int mask = bit; mask < table.Length; mask = (mask + 1) | bit)
            {
                table[mask] = Math.Max(table[mask], table[mask ^ bit]);
            }
        }
    }
}
