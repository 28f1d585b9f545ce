namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>The Choquet integral over the last axis.</summary>
internal static class IntegralGraph
{
    public static Tensor Distances(Tensor gaps, Metric metric)
    {
        // Without copies the measure is there as one table, which takes one sort.
        var groups = metric.Groups;
        bool hasCopies = groups.Members.Length > groups.Count || groups.Count == 0;
        var raised = gaps.Power(metric.Power);
        var integral = hasCopies ? Of(raised, metric.Measures.Mixed) : Of(raised.Take(groups.Firsts()), metric.Measures.Reduced);
        return integral.AtLeast(0).Power(1 / metric.Power);
    }

    private static Tensor Of(Tensor values, MonotoneMeasure measure) =>
        measure switch
        {
            { Total: 0 } => values.Take([0]) * 0,
            AdditiveMeasure additive => values.Dot(additive.Weights),
            SumMeasure sum => sum
                .Terms.Select(term => Of(values, term.Measure) * term.Weight)
                .Aggregate((total, term) => total + term),
            DualMeasure dual => -Of(-values, dual.Inner),
            GroupedMeasure grouped => Of(LargestOfEach(values, SetsOf(grouped.Groups)), grouped.Inner),
            DistortedMeasure distorted => AlongChain(values, measure.FeatureCount, order => Distorted(order, distorted)),
            MobiusMeasure { FeatureCount: > Limits.SmallTableFeatures } mobius => (
                -LargestOfEach(-values, [.. mobius.Terms.Select(term => term.Features)])
            ).Dot([.. mobius.Terms.Select(term => term.Value)]),
            TableMeasure or { ChainCost: 0, FeatureCount: <= Limits.SmallTableFeatures } => AlongChain(
                values,
                measure.FeatureCount,
                order => FromTable(order, measure)
            ),
            { ChainCost: > 0 } => throw new NotSupportedException(
                Text.Of(
                    $"The model evaluates its fuzzy-rough measure of {measure.FeatureCount:N0} features on demand, which ONNX cannot. Train ChoquetKnnAuto or a weighted distance instead, or use at most {Limits.SmallTableFeatures} features."
                )
            ),
            _ => throw new NotSupportedException(
                Text.Of(
                    $"The measure has {measure.FeatureCount:N0} features and no form that ONNX can evaluate. Give it as Additive, FromMobius or DistortedProbability, or on at most {Limits.SmallTableFeatures} features."
                )
            ),
        };

    private static int[][] SetsOf(Grouping groups) =>
        [.. Enumerable.Range(0, groups.Count).Select(group => groups[group].ToArray())];

    private static Tensor LargestOfEach(Tensor values, int[][] sets) =>
        Enumerable
            .Range(0, sets.Max(set => set.Length))
            .Select(member => values.Take(sets.Select(set => set[Math.Min(member, set.Length - 1)])))
            .Aggregate((largest, next) => largest.AtLeast(next));

    /// <param name="weightsOf">From the features in descending order of their values, the weight of each prefix.</param>
    private static Tensor AlongChain(Tensor values, int count, Func<Tensor, Tensor> weightsOf)
    {
        var (sorted, order) = values.Top(count, ofLargest: true);
        var next =
            sorted.Take(Enumerable.Range(1, count).Select(place => place % count))
            * values.Graph.Numbers(Enumerable.Range(1, count).Select(place => place < count ? 1.0 : 0));
        return ((sorted - next) * weightsOf(order)).Sum;
    }

    private static Tensor FromTable(Tensor order, MonotoneMeasure measure)
    {
        var bits = order.Graph.Wholes(Enumerable.Range(0, measure.FeatureCount).Select(feature => 1L << feature));
        return order.Graph.Numbers(measure.Tabulate()).At(bits.At(order).RunningSum);
    }

    private static Tensor Distorted(Tensor order, DistortedMeasure measure)
    {
        var graph = order.Graph;
        int pieces = measure.Knots.Length - 1;
        var place = graph.Numbers(measure.Probabilities).At(order).RunningSum.Power(measure.Exponent).AtMost(1) * pieces;
        var piece = place.AtMost(pieces - 1).As(ElementType.Int64);
        var rises = graph.Numbers(measure.Knots.Zip(measure.Knots.Skip(1), (low, high) => high - low));
        var weights = graph.Numbers(measure.Knots).At(piece) + ((place - piece.AsNumber) * rises.At(piece));
        var isLast = graph.Flags(measure.Probabilities.Select((_, feature) => feature == measure.FeatureCount - 1));
        return weights.Unless(isLast, measure.Total);
    }
}
