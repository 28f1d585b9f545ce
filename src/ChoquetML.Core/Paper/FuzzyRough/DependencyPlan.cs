namespace ChoquetML.Core.Paper.FuzzyRough;

internal enum DependencyMethod
{
    /// <summary>All subsets at fitting time.</summary>
    Table,

    /// <summary>Subsets as a search needs them, over all training rows.</summary>
    OnDemand,

    /// <summary>The same, over the rows that a weighted Manhattan distance ranks first.</summary>
    Shortlist,

    /// <summary>The compact measure alone.</summary>
    Compact,
}

/// <summary>
/// How a dependency measure will be evaluated, and from how many anchors. All costs are estimated nanoseconds on one core.
/// </summary>
internal readonly record struct DependencyPlan(DependencyMethod Method, int Anchors)
{
    public const int QuickAnchors = 1024;

    /// <summary>For ranking one shortlist with bytes. It bounds how much slower a table can be than a larger, compact one.</summary>
    public const double RankingBudget = 2.5e6;

    private const double FitBudget = 10e9;
    private const double CompactBudget = 3e9;
    private const double QueryBudget = 30e6;

    // Past this a shortlist is many times quicker, and finds nearly the same rows.
    private const double ExactQueryBudget = 5e6;
    private const int FewestAnchors = 128;

    // From fewer rows the measure is no better than the compact one, which is far cheaper.
    private const int FewestShortlistAnchors = 512;

    // A table by the definition may pass the budget by this factor, since the other methods are slow for it too.
    private const double DefinitionOverrun = 3;

    // An exact table pays if it costs no more than this many queries without it.
    private const double QueriesPerTable = 1000;

    // A candidate costs a chain and its dual.
    private const int ChainsPerCandidate = 2;

    // Bounds settle most rows for much less: so many rows cost as much as one candidate.
    private const double ChebyshevRowsPerCandidate = 12;
    private const double DefinitionRowsPerCandidate = 2;

    // Where bytes rank the candidates, so many times the anchors take the same time.
    private const double RoundingGain = 4;

    // The bounds of one row, for each feature: sorting its gaps for each effort, and each anchor's close rivals.
    private const double BoundFeatureCost = 1000;
    private const double BoundAnchorCost = 2;

    // How many rows of a shortlist are evaluated, besides those for each neighbour.
    private const double EvaluatedSpare = 7;
    private const double EvaluatedPerNeighbor = 1.4;

    public static DependencyPlan Choose(Dependency dependency, Computation computation, int neighbors)
    {
        int rows = dependency.Anchors.Count;
        int features = dependency.System.Features;
        double perAnchor = dependency.TableCostPerAnchor;
        bool tableIsAffordable =
            features <= Limits.SmallTableFeatures
            && (dependency.IsChebyshev || Math.Min(rows, FewestAnchors) * perAnchor <= DefinitionOverrun * FitBudget);

        double candidateCost = ChainsPerCandidate * dependency.ChainCostPerAnchor;
        if (computation == Computation.Exact)
        {
            bool tablePays =
                features <= Limits.TableFeatures && rows * perAnchor <= QueriesPerTable * ChainsOfQuery(dependency, neighbors);
            return new(tableIsAffordable || tablePays ? DependencyMethod.Table : DependencyMethod.OnDemand, rows);
        }

        int most = computation == Computation.Approximate ? Math.Min(rows, QuickAnchors) : rows;
        if (tableIsAffordable)
        {
            int fewest = dependency.IsChebyshev ? QuickAnchors : FewestAnchors;
            return new(DependencyMethod.Table, (int)Math.Min(most, Math.Max(FitBudget / perAnchor, fewest)));
        }

        if (computation == Computation.Automatic && ExactQueryCost(dependency, neighbors) <= ExactQueryBudget)
        {
            return new(DependencyMethod.OnDemand, rows);
        }

        double affordable = QueryBudget / (candidateCost * (EvaluatedSpare + (EvaluatedPerNeighbor * neighbors)));
        bool isRounded = RoundedMeasure.Suits(dependency);
        double gain = isRounded ? RoundingGain : 1;
        bool isTooSlow = isRounded && RoundedMeasure.ChainCostOf(dependency.System) > RankingBudget;
        return affordable >= Math.Min(rows, FewestShortlistAnchors) && !isTooSlow
            ? new(DependencyMethod.Shortlist, (int)Math.Min(most, gain * affordable))
            : new(DependencyMethod.Compact, AnchorsForCompact(dependency));
    }

    /// <summary>A search of all rows with every anchor.</summary>
    public static double ExactQueryCost(Dependency dependency, int neighbors)
    {
        double rows = dependency.Anchors.Count;
        double bounds = rows * dependency.System.Features * (BoundFeatureCost + (BoundAnchorCost * dependency.Sides * rows));
        return ChainsOfQuery(dependency, neighbors) + bounds;
    }

    public static int AnchorsForCompact(Dependency dependency)
    {
        double affordable = CompactBudget / (CompactMeasure.Chains * dependency.ChainCostPerAnchor);
        return (int)Math.Min(dependency.Anchors.Count, Math.Max(affordable, Lanes.Count));
    }

    public void RequireMemory(Dependency dependency, Execution execution) =>
        execution.RequireMemory(
            Method == DependencyMethod.Table
                ? DependencyTable.Bytes(dependency.System.Features, execution)
                : ChebyshevChains.Bytes(dependency),
            "The exact measure"
        );

    private static double ChainsOfQuery(Dependency dependency, int neighbors)
    {
        double rows = dependency.Anchors.Count;
        double rowsPerCandidate = dependency.IsChebyshev ? ChebyshevRowsPerCandidate : DefinitionRowsPerCandidate;
        return ChainsPerCandidate * dependency.ChainCostPerAnchor * rows * (neighbors + (rows / rowsPerCandidate));
    }
}
