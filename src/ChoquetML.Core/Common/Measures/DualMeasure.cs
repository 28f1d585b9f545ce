using System.Runtime.CompilerServices;

namespace ChoquetML.Core.Common.Measures;

/// <summary>μ(all) − μ(complement).</summary>
internal sealed class DualMeasure(MonotoneMeasure inner) : MonotoneMeasure(inner.FeatureCount)
{
    public override double Total => inner.Total;

    public MonotoneMeasure Inner => inner;

    internal override IEnumerable<MonotoneMeasure> Parts => [inner];

    public override MonotoneMeasure Dual() => inner;

    internal override double Evaluate(FeatureSet features) =>
        Math.Max(0, Total - inner.Evaluate(features.Complement(FeatureCount)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        // The complements of a chain are the chain of the reversed order.
        using var reversed = new Rented<int>(order.Length);
        order.CopyTo(reversed.Span);
        reversed.Span.Reverse();
        inner.EvaluateChain(reversed.Span, values, bound.Opposite);
        double total = Total;
        values[..^1].Reverse();
        values[^1] = 0;
        foreach (ref double value in values)
        {
            value = Math.Max(0, total - value);
        }
    }

    internal override double[] Tabulate()
    {
        double[] table = inner.Tabulate();
        double total = table[^1];
        Array.Reverse(table);
        foreach (ref double value in table.AsSpan())
        {
            value = Math.Max(0, total - value);
        }

        return table;
    }
}
