namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>γ or δ for any number of features, evaluated from the training rows when asked.</summary>
internal sealed class OnDemandMeasure : MonotoneMeasure
{
    private const int LastFeatureInMask = 63;

    /// <summary>For each effort, how many sets of a chain the lower bound evaluates.</summary>
    private static readonly int[] Depths = [3, 6, 12];

    private readonly Lazy<ChebyshevChains>? _chebyshev;
    private readonly RegionByDefinition? _definition;
    private readonly Lazy<RoundedMeasure?> _rounded;

    // The first few sets of a chain recur from chain to chain.
    private readonly Memo<ulong, double> _smallSets;

    public OnDemandMeasure(Dependency dependency, double? knownTotal = null)
        : base(dependency.System.Features)
    {
        Dependency = dependency;
        _chebyshev = dependency.IsChebyshev ? new(() => new ChebyshevChains(dependency)) : null;
        _definition = dependency.IsChebyshev ? null : new RegionByDefinition(dependency);
        _smallSets = new(mask => Evaluate(FeatureSet.FromMask(mask)));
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

    internal override double Evaluate(FeatureSet features)
    {
        if (features == default)
        {
            return 0;
        }

        double[] values = new double[features.Count];
        OfPrefixes([.. features], values);
        return values[^1];
    }

    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        if (bound.IsExact)
        {
            OfPrefixes(order, values);
        }
        else if (!bound.Upper)
        {
            // By monotonicity, the last evaluated set bounds all the later ones.
            int depth = Math.Min(order.Length, Depths[Math.Min(bound.Effort, Depths.Length) - 1]);
            OfShortPrefixes(order[..depth], values[..depth]);
            values[depth..].Fill(values[depth - 1]);
        }
        else if (_chebyshev is not null)
        {
            _chebyshev.Value.Evaluate(order, values, upperBound: true);
        }
        else
        {
            values.Fill(Total);
        }

        values[^1] = Total;
    }

    private void OfShortPrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        // A sum's rounding would depend on the order of the features.
        if (_chebyshev is null || features.Length > Depths[0] || features.ContainsAnyExceptInRange(0, LastFeatureInMask))
        {
            OfPrefixes(features, values);
            return;
        }

        ulong mask = 0;
        for (int i = 0; i < features.Length; i++)
        {
            mask |= 1UL << features[i];
            values[i] = _smallSets[mask];
        }
    }

    private void OfPrefixes(ReadOnlySpan<int> features, Span<double> values)
    {
        _chebyshev?.Value.Evaluate(features, values, upperBound: false);
        _definition?.EvaluateChain(features, values);
    }
}
