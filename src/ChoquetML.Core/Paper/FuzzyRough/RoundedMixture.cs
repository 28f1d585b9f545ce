using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Measures;

namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>A quick estimate of a <see cref="RoundedMeasure"/> mixed with its dual, weighing 1.</summary>
/// <remarks>
/// In a distance, the measure's small sets weigh the largest gaps, and need all rivals. Its large sets make do with the close
/// rivals, and so does all of the dual, whose small complements weigh the smallest gaps.
/// </remarks>
/// <param name="blocks">The anchors.</param>
/// <param name="features">The number of features.</param>
/// <param name="depth">The size of the largest set that is tried with all rivals.</param>
/// <param name="alpha">The share of the dual.</param>
internal sealed class RoundedMixture(RoundedBlock[] blocks, int features, int depth, double alpha) : MonotoneMeasure(features)
{
    public override double Total => 1;

    internal override double ChainCost =>
        blocks.Sum(block =>
            (Math.Min(depth, FeatureCount) * block.CostOfFeature) + (2 * FeatureCount * block.CloseCostOfFeature)
        );

    internal override double Evaluate(FeatureSet features)
    {
        double[] values = new double[FeatureCount + 1];
        EvaluateChain([.. features, .. features.Complement(FeatureCount)], values.AsSpan(1), ChainBound.Exact);
        return values[features.Count];
    }

    /// <summary>The general sum without the sets that only gaps of 0 would weigh, which are most sets if rows are sparse.</summary>
    internal override double Integrate(ReadOnlySpan<double> values, ChainBound bound = default) =>
        IntegrateLargest(values, FeatureCount - values.Count(0.0), bound);

    /// <summary>Weighs only as many sets as <paramref name="values"/> holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        // The complements of a chain are the chain of the reversed order.
        using var reversed = new Rented<int>(order.Length);
        order.CopyTo(reversed.Span);
        reversed.Span.Reverse();
        using var sets = new RoundedChain(values.Length);
        using var complements = new RoundedChain(order.Length);
        foreach (var block in blocks)
        {
            block.ScanAll(order[..Math.Min(depth, values.Length)], sets.Nearest);
            block.ScanClose(order[..values.Length], sets.Nearest, reversed.Span, complements.Nearest);
            sets.Close(block);
            complements.Close(block);
        }

        int last = order.Length - 1;
        double total = complements.SumAt(last);
        var (ownFactor, dualFactor) = (Share(1 - alpha, total), Share(alpha, total));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = i == last ? 1 : (ownFactor * sets.SumAt(i)) + alpha - (dualFactor * complements.SumAt(last - 1 - i));
        }
    }

    // A few anchors may all have a rival that equals them.
    private static double Share(double weight, double total) => total > 0 ? weight / total : 0;
}
