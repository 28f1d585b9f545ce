namespace ChoquetML.Core.Common.Measures;

/// <summary>A measure on some of another measure's features.</summary>
internal sealed class RestrictedMeasure(MonotoneMeasure inner, int[] kept) : MonotoneMeasure(kept.Length)
{
    private readonly int[] _dropped = [.. FeatureSet.Of(kept).Complement(inner.FeatureCount)];

    public override double Total { get; } = inner.Evaluate(FeatureSet.Of(kept));

    public MonotoneMeasure Inner => inner;

    public int[] Kept => kept;

    internal override IEnumerable<MonotoneMeasure> Parts => [inner];

    internal override double Evaluate(FeatureSet features) =>
        inner.Evaluate(FeatureSet.Of(features.Select(feature => kept[feature])));

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        using var innerOrder = new Rented<int>(inner.FeatureCount);
        using var innerValues = new Rented<double>(inner.FeatureCount);
        for (int i = 0; i < order.Length; i++)
        {
            innerOrder.Span[i] = kept[order[i]];
        }

        _dropped.CopyTo(innerOrder.Span[order.Length..]);
        inner.EvaluateChain(innerOrder.Span, innerValues.Span, bound);
        innerValues.Span[..order.Length].CopyTo(values);
    }
}
