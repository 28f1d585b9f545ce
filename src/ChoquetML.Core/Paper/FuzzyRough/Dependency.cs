namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Which fuzzy-rough dependency measure is meant.</summary>
/// <param name="WorstRow">δ, the least positive region, instead of γ, their sum.</param>
/// <param name="Implicator">Used for a numeric target only.</param>
internal readonly record struct DependencyKind(
    bool WorstRow = false,
    SubsetDistance Distance = default,
    Implicator Implicator = default
);

/// <summary>A dependency measure of some rows, not yet evaluated.</summary>
internal sealed record Dependency(DecisionSystem System, Anchors Anchors, DependencyKind Kind)
{
    // Measured nanoseconds for one step of each inner loop. They are fixed, so that a plan is the same on every machine.
    private const double TableRivalCost = 0.5;
    private const double TableCellCost = 0.03;
    private const double RegionCellCost = 25;
    private const double ChainRivalCost = 0.05;
    private const double DefinitionClassCost = 1.5;
    private const double DefinitionTargetCost = 8;

    /// <summary>Whether the vector code applies; everything else goes by the definition.</summary>
    public bool IsChebyshev =>
        Kind.Distance == SubsetDistance.Chebyshev && (!System.HasTargets || Kind.Implicator == Implicator.Lukasiewicz);

    /// <summary>Estimated nanoseconds for each anchor to fill the table.</summary>
    public double TableCostPerAnchor
    {
        get
        {
            double subsets = Math.Pow(2, System.Features);
            return IsChebyshev
                ? (Sides * System.Features * ((TableRivalCost * System.MeanRivals) + (TableCellCost * subsets)))
                    + (System.HasTargets ? RegionCellCost * subsets : 0)
                : subsets * DefinitionCost;
        }
    }

    /// <summary>Estimated nanoseconds for each anchor to evaluate one chain.</summary>
    public double ChainCostPerAnchor =>
        System.Features * (IsChebyshev ? Sides * ChainRivalCost * System.MeanRivals : DefinitionCost);

    /// <summary>How many nearest rivals make one positive region.</summary>
    public int Sides => System.HasTargets ? 2 : 1;

    private double DefinitionCost => System.Rows * (System.HasTargets ? DefinitionTargetCost : DefinitionClassCost);

    public static Dependency Create(DistinctFeatures features, Outcomes outcomes, DependencyKind kind)
    {
        var (system, anchors) = DecisionSystem.Create(features, outcomes);
        return new Dependency(system, anchors, kind);
    }

    public Dependency Sample(int anchors, int seed) =>
        new(System, Anchors.Sample(anchors, row => System.Classes[row], seed), Kind);

    /// <summary>The start of a running γ or δ.</summary>
    public double Neutral => Kind.WorstRow ? double.PositiveInfinity : 0;

    /// <summary>Adds one anchor's positive region, or a block's total with weight 1, to a running γ or δ.</summary>
    public double Accumulate(double total, double value, double weight) =>
        Kind.WorstRow ? Math.Min(total, value) : total + (weight * value);
}
