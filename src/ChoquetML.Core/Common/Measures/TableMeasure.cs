using System.Numerics;
using System.Runtime.CompilerServices;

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
