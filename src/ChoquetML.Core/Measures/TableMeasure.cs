using System.Numerics;
using System.Runtime.CompilerServices;

namespace ChoquetML;

/// <summary>A measure that stores the weight of every subset.</summary>
internal sealed class TableMeasure(double[] table) : MonotoneMeasure(BitOperations.Log2((uint)table.Length))
{
    public override double Total => table[^1];

    public ReadOnlySpan<double> Values => table;

    public static TableMeasure Read(ModelReader reader, int featureCount)
    {
        ModelReader.Require(featureCount <= Limits.TableFeatures, "table size");
        double[] values = reader.Array("measure table", 1 << featureCount, -ModelReader.Largest, ModelReader.Largest);
        Monotonicity.Require(values, nameof(values));
        return new TableMeasure(values);
    }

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

    /// <summary>
    /// Raises all weights together, in proportion to their Shapley values, and freezes the members of each set that fills up.
    /// </summary>
    internal override double[] AdditiveMinorant(bool ofDual)
    {
        double[] room = ofDual ? Dual().Tabulate() : Tabulate();
        double[] rates = ShapleyIndices.FromTable(table);
        double[] weights = new double[FeatureCount];
        double[] growth = new double[table.Length];
        while (true)
        {
            (int tightest, double step) = (0, double.PositiveInfinity);
            for (int mask = 1; mask < room.Length; mask++)
            {
                growth[mask] = growth[mask & (mask - 1)] + Math.Max(0, rates[BitOperations.TrailingZeroCount(mask)]);
                if (growth[mask] > 0 && room[mask] < step * growth[mask])
                {
                    (tightest, step) = (mask, Math.Max(0, room[mask] / growth[mask]));
                }
            }

            if (tightest == 0 || !double.IsFinite(step))
            {
                return weights;
            }

            for (int mask = 1; mask < room.Length; mask++)
            {
                room[mask] -= step * growth[mask];
            }

            for (int feature = 0; feature < FeatureCount; feature++)
            {
                weights[feature] += step * growth[1 << feature];
                rates[feature] = (tightest >> feature & 1) == 1 ? 0 : rates[feature];
            }
        }
    }

    internal override void Write(ModelWriter writer)
    {
        writer.Choice(MeasureTag.Table);
        writer.Array<double>(table);
    }
}
