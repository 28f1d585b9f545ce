namespace ChoquetML.Core.Common.Measures;

/// <summary>One Möbius coefficient and the features of its set.</summary>
internal readonly record struct MobiusTerm(int[] Features, double Value);

/// <summary>A measure held as its non-zero Möbius coefficients, such as a k-additive one.</summary>
internal sealed class MobiusMeasure(int featureCount, MobiusTerm[] terms) : MonotoneMeasure(featureCount)
{
    public override double Total { get; } = Math.Max(0, terms.Sum(term => term.Value));

    public IReadOnlyList<MobiusTerm> Terms => terms;

    internal override bool IntegratesWithoutSorting => true;

    internal override double Evaluate(FeatureSet features) =>
        Math.Max(0, terms.Where(term => term.Features.All(features.Contains)).Sum(term => term.Value));

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        using var places = new Rented<int>(order.Length);
        for (int i = 0; i < order.Length; i++)
        {
            places.Span[order[i]] = i;
        }

        // A term joins the chain with the last of its features.
        values.Clear();
        foreach (var term in terms)
        {
            int last = 0;
            foreach (int feature in term.Features)
            {
                last = Math.Max(last, places.Span[feature]);
            }

            values[last] += term.Value;
        }

        double sum = 0;
        foreach (ref double value in values)
        {
            sum += value;
            value = Math.Max(0, sum);
        }
    }

    /// <summary>
    /// The paper's Proposition 2.9. The integral is at least the total times the least value, whatever rounding does.
    /// </summary>
    internal override double Integrate(ReadOnlySpan<double> values, ChainBound bound = default)
    {
        double sum = 0;
        double leastOfAll = 0;
        foreach (var term in terms)
        {
            double least = double.PositiveInfinity;
            foreach (int feature in term.Features)
            {
                least = Math.Min(least, values[feature]);
            }

            sum += term.Value * least;
            leastOfAll = least < leastOfAll ? least : leastOfAll;
        }

        return Math.Max(sum, leastOfAll * Total);
    }

    internal override double[] Tabulate()
    {
        double[] table = new double[1 << FeatureCount];
        foreach (var term in terms)
        {
            table[term.Features.Sum(feature => 1 << feature)] += term.Value;
        }

        SubsetTables.SumOverSubsetsInplace(table, 1);
        SubsetTables.MaxOverSubsetsInplace(table);
        return table;
    }
}
