namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>γ or δ for any number of features, evaluated from the training rows when asked.</summary>
internal sealed class OnDemandMeasure : MonotoneMeasure
{
    /// <summary>For each effort, how many sets of a chain the lower bound evaluates.</summary>
    private static readonly int[] Depths = [3, 6, 12];

    private readonly DependencyChains _chains;
    private readonly Lazy<RoundedMeasure?> _rounded;

    public OnDemandMeasure(Dependency dependency, double? knownTotal = null)
        : base(dependency.System.Features)
    {
        Dependency = dependency;
        _chains = new DependencyChains(dependency);
        _rounded = new(() => RoundedMeasure.Of(this));
        Total = knownTotal ?? Evaluate(FeatureSet.All(FeatureCount));
    }

    public override double Total { get; }

    public Dependency Dependency { get; }

    /// <summary>A measure that is all but proportional to this one, and quicker; null if there is none.</summary>
    public RoundedMeasure? Rounded => _rounded.Value;

    internal override double ChainCost => Dependency.Anchors.Count * Dependency.ChainCostPerAnchor;

    internal override int BoundEfforts => Depths.Length;

    internal override double[] Tabulate() => DependencyTable.Compute(Dependency, new Execution());

    internal override double Evaluate(FeatureSet features) => features == default ? 0 : _chains.OfSet(features);

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        if (bound.IsExact)
        {
            _chains.OfPrefixes(order, values);
        }
        else if (!bound.Upper)
        {
            // By monotonicity, the last evaluated set bounds all the later ones.
            int depth = Math.Min(order.Length, Depths[Math.Min(bound.Effort, Depths.Length) - 1]);
            _chains.OfShortPrefixes(order[..depth], values[..depth]);
            values[depth..].Fill(values[depth - 1]);
        }
        else if (!_chains.TryBoundAbove(order, values))
        {
            values.Fill(Total);
        }

        values[^1] = Total;
    }
}
