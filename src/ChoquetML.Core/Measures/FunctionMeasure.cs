namespace ChoquetML;

/// <summary>A user's function on too many features for a table.</summary>
internal sealed class FunctionMeasure : MonotoneMeasure
{
    public const string CannotSave =
        "The measure is given as code on more than 20 features, so a model that uses it cannot be saved. "
        + "To save it, express the measure with MonotoneMeasure.FromMobius, Additive, Sugeno or DistortedProbability.";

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
        (FeatureSet subset, double previous) = (default, 0);
        for (int i = 0; i < order.Length; i++)
        {
            var superset = subset.With(order[i]);
            values[i] = _weight(superset);
            if (Monotonicity.Falls(previous, values[i], Total))
            {
                throw Monotonicity.Fault(subset, previous, superset, values[i], "weight");
            }

            (subset, previous) = (superset, values[i]);
        }
    }

    internal override void Write(ModelWriter writer) => throw new NotSupportedException(CannotSave);
}
