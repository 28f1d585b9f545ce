namespace ChoquetML.Core.Common.Measures;

/// <summary>A user's function on too many features for a table.</summary>
internal sealed class FunctionMeasure : MonotoneMeasure
{
    private const int TrialChains = 16;

    private readonly Func<FeatureSet, double> _weight;

    public FunctionMeasure(int featureCount, Func<FeatureSet, double> weight)
        : base(featureCount)
    {
        _weight = weight;
        Monotonicity.RequireZeroOnEmptySet(weight(default), nameof(weight));
        Total = weight(FeatureSet.All(featureCount));
        var random = new Random(0);
        for (int trial = 0; trial < TrialChains; trial++)
        {
            EvaluateChain(Sorting.Shuffled(featureCount, random), new double[featureCount], ChainBound.Exact);
        }
    }

    public override double Total { get; }

    internal override double Evaluate(FeatureSet features) => _weight(features);

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        FeatureSet subset = default;
        double previous = 0;
        for (int i = 0; i < order.Length; i++)
        {
            var superset = subset.With(order[i]);
            values[i] = _weight(superset);
            if (Monotonicity.Falls(previous, values[i], Total))
            {
                throw Monotonicity.Fault(subset, previous, superset, values[i], "weight");
            }

            subset = superset;
            previous = values[i];
        }
    }
}
