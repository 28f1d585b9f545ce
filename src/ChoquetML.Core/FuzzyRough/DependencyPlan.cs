namespace ChoquetML.Core.FuzzyRough;

internal enum DependencyMethod
{
    /// <summary>All subsets at fitting time.</summary>
    Table,

    /// <summary>Subsets as a search needs them, over all training rows.</summary>
    OnDemand,

    /// <summary>The same, over the rows that a compact measure ranks first.</summary>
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
    public const int ShortlistSpare = 10;
    public const int ShortlistPerNeighbor = 2;

    private const double FitBudget = 10e9;
    private const double CompactBudget = 3e9;
    private const double QueryBudget = 30e6;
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

    // Bounds settle few of the rows on a shortlist; this share is evaluated.
    private const double EvaluatedShare = 0.7;

    public static DependencyPlan Choose(Dependency dependency, Computation computation, int neighbors)
    {
        int rows = dependency.Anchors.Count;
        int features = dependency.System.Features;
        double perAnchor = dependency.TableCostPerAnchor;
        bool tableIsAffordable =
            features <= Limits.SmallTableFeatures
            && (dependency.IsChebyshev || Math.Min(rows, FewestAnchors) * perAnchor <= DefinitionOverrun * FitBudget);

        double candidateCost = ChainsPerCandidate * dependency.ChainCostPerAnchor;
        double rowsPerCandidate = dependency.IsChebyshev ? ChebyshevRowsPerCandidate : DefinitionRowsPerCandidate;
        double exactQuery = rows * candidateCost * (neighbors + (rows / rowsPerCandidate));
        if (computation == Computation.Exact)
        {
            bool tablePays = features <= Limits.TableFeatures && rows * perAnchor <= QueriesPerTable * exactQuery;
            return new(tableIsAffordable || tablePays ? DependencyMethod.Table : DependencyMethod.OnDemand, rows);
        }

        int most = computation == Computation.Approximate ? Math.Min(rows, QuickAnchors) : rows;
        if (tableIsAffordable)
        {
            return new(
                DependencyMethod.Table,
                (int)Math.Min(most, Math.Max(FitBudget / perAnchor, dependency.IsChebyshev ? QuickAnchors : FewestAnchors))
            );
        }

        if (computation == Computation.Automatic && exactQuery <= QueryBudget)
        {
            return new(DependencyMethod.OnDemand, rows);
        }

        double affordable =
            QueryBudget / (candidateCost * EvaluatedShare * (ShortlistSpare + (ShortlistPerNeighbor * (double)neighbors)));
        return affordable >= Math.Min(rows, FewestShortlistAnchors)
            ? new(DependencyMethod.Shortlist, (int)Math.Min(most, affordable))
            : new(DependencyMethod.Compact, AnchorsForCompact(dependency));
    }

    public static int AnchorsForCompact(Dependency dependency) =>
        (int)
            Math.Min(
                dependency.Anchors.Count,
                Math.Max(CompactBudget / (CompactMeasure.Chains * dependency.ChainCostPerAnchor), Lanes.Count)
            );

    public void RequireMemory(Dependency dependency, Execution execution) =>
        execution.RequireMemory(
            Method == DependencyMethod.Table
                ? DependencyTable.Bytes(dependency.System.Features, execution)
                : ChebyshevChains.Bytes(dependency),
            "The exact measure"
        );
}
