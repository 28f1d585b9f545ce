namespace ChoquetML.Core.Common.Measures;

/// <summary>
/// Spreads a measure on groups of identical features over the features: a set weighs as much as the groups it touches,
/// and a feature in no group adds nothing. For Chebyshev γ this is the measure of the ungrouped data.
/// </summary>
internal sealed class GroupedMeasure(MonotoneMeasure inner, Grouping groups) : MonotoneMeasure(groups.GroupOf.Length)
{
    public override double Total => inner.Total;

    public MonotoneMeasure Inner => inner;

    public Grouping Groups => groups;

    internal override IEnumerable<MonotoneMeasure> Parts => [inner];

    internal override bool IntegratesWithoutSorting => true;

    public static MonotoneMeasure Of(MonotoneMeasure inner, Grouping groups) =>
        groups.Count == groups.GroupOf.Length ? inner : new GroupedMeasure(inner, groups);

    /// <summary>
    /// Without copies, spreading and taking the dual commute, and the result can integrate on the groups alone.
    /// </summary>
    public override MonotoneMeasure Dual() =>
        Enumerable.Range(0, groups.Count).All(group => groups.Size(group) == 1)
            ? new GroupedMeasure(inner.Dual(), groups)
            : base.Dual();

    /// <summary>The paper's Proposition 7.3: of duplicates, only the largest value counts.</summary>
    internal override double Integrate(ReadOnlySpan<double> values, ChainBound bound = default)
    {
        using var largest = new Rented<double>(groups.Count);
        largest.Span.Fill(double.NegativeInfinity);
        for (int group = 0; group < groups.Count; group++)
        {
            foreach (int feature in groups[group])
            {
                largest.Span[group] = Math.Max(largest.Span[group], values[feature]);
            }
        }

        return inner.Integrate(largest.Span, bound);
    }

    internal override double Evaluate(FeatureSet features) =>
        inner.Evaluate(FeatureSet.Of(features.Select(feature => groups.GroupOf[feature]).Where(group => group >= 0)));

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        using var seen = new Rented<bool>(groups.Count);
        using var groupOrder = new Rented<int>(groups.Count);
        using var groupValues = new Rented<double>(groups.Count);
        using var touched = new Rented<int>(order.Length);
        seen.Span.Clear();
        for (int i = 0, count = 0; i < order.Length; i++)
        {
            int group = groups.GroupOf[order[i]];
            if (group >= 0 && !seen.Span[group])
            {
                seen.Span[group] = true;
                groupOrder.Span[count] = group;
                count++;
            }

            touched.Span[i] = count;
        }

        inner.EvaluateChain(groupOrder.Span, groupValues.Span, bound);
        for (int i = 0; i < order.Length; i++)
        {
            values[i] = touched.Span[i] == 0 ? 0 : groupValues.Span[touched.Span[i] - 1];
        }
    }

    internal override double[] Tabulate()
    {
        double[] table = inner.Tabulate();
        int[] groupMasks = new int[1 << FeatureCount];
        for (int mask = 1; mask < groupMasks.Length; mask++)
        {
            int group = groups.GroupOf[int.TrailingZeroCount(mask)];
            groupMasks[mask] = groupMasks[mask & (mask - 1)] | (group < 0 ? 0 : 1 << group);
        }

        return Array.ConvertAll(groupMasks, mask => table[mask]);
    }
}
