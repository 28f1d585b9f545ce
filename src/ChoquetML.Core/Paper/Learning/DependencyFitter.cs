using ChoquetML.Core.Paper.FuzzyRough;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>Fits γ or δ by the method that its cost allows, and reports every approximation.</summary>
internal static class DependencyFitter
{
    // A compact measure has few parameters, so more rows than this add time but no accuracy.
    private const int CompactRows = 5000;

    // How many rows a weighted Manhattan distance passes on: when the fuzzy-rough measure decides, and when the compact one does.
    private const int ShortlistSpare = 20;
    private const int CompactSpare = 100;

    public static FittedMeasure Fit(DistinctFeatures features, Outcomes outcomes, FitContext context)
    {
        var settings = context.Settings;
        var kind = new DependencyKind(settings.Measure == MeasureKind.Delta, settings.SubsetDistance, settings.Implicator);
        var dependency = Dependency.Create(features, outcomes, kind);
        var plan = DependencyPlan.Choose(dependency, settings.Computation, settings.WantedNeighbors);
        if (settings.Computation == Computation.Exact)
        {
            plan.RequireMemory(dependency, context.Execution);
        }

        if (plan.Method == DependencyMethod.Compact)
        {
            var alone = Compact(features, outcomes, kind, context);
            if (alone.Total > 0)
            {
                context.Log.Approximate($"Neighbours are sought among the rows that a weighted Manhattan distance ranks first.");
            }

            return OfCompact(alone, settings.Alpha);
        }

        dependency = Sample(dependency, plan, context);
        if (plan.Method == DependencyMethod.Table)
        {
            return FittedMeasure.Of(new TableMeasure(DependencyTable.Compute(dependency, context.Execution)), settings.Alpha);
        }

        var measure = new OnDemandMeasure(dependency);
        if (plan.Method == DependencyMethod.OnDemand || measure.Total == 0)
        {
            return FittedMeasure.Of(measure, settings.Alpha);
        }

        context.Log.Approximate(
            $"With {measure.FeatureCount:N0} distinct features, neighbours are sought among the rows that a weighted Manhattan distance ranks first."
        );
        var compact = CompactMeasure.Fit(measure.Rounded ?? (MonotoneMeasure)measure, settings.Seed, context.Execution);
        FittedMeasure Cheaper()
        {
            ReportCompact(dependency, context);
            return OfCompact(compact, settings.Alpha);
        }

        return new([MeasurePart.Normalized(measure, settings.Alpha)], (Manhattan(compact), ShortlistSpare))
        {
            // The compact measure has been compared with narrow margins only where bytes rank the rows.
            Cheaper = measure.Rounded is null ? null : Cheaper,
        };
    }

    public static Dependency Sample(Dependency dependency, DependencyPlan plan, FitContext context)
    {
        if (plan.Anchors < dependency.Anchors.Count)
        {
            context.Log.Approximate(
                $"The measure is estimated from {plan.Anchors:N0} of {dependency.Anchors.Count:N0} distinct rows, each compared with all rows."
            );
        }

        return dependency.Sample(plan.Anchors, context.Settings.Seed);
    }

    /// <summary>A distorted probability in place of the dependency measure.</summary>
    private static DistortedMeasure Compact(DistinctFeatures features, Outcomes outcomes, DependencyKind kind, FitContext context)
    {
        int seed = context.Settings.Seed;
        int[] rows = outcomes.SampleRows(CompactRows, seed);
        var sample = features with { Coordinates = features.Coordinates.TakeRows(rows) };
        var dependency = Dependency.Create(sample, outcomes.TakeRows(rows), kind);
        dependency = dependency.Sample(DependencyPlan.AnchorsForCompact(dependency), seed);
        ReportCompact(dependency, context);
        return CompactMeasure.Fit(new OnDemandMeasure(dependency), seed, context.Execution);
    }

    private static void ReportCompact(Dependency dependency, FitContext context) =>
        context.Log.Approximate(
            $"With {dependency.System.Features:N0} distinct features, a compact measure stands in for the fuzzy-rough one. It is fitted to {CompactMeasure.Chains} random chains of feature sets on {dependency.Anchors.Count:N0} rows."
        );

    private static FittedMeasure OfCompact(DistortedMeasure compact, double alpha) =>
        compact.Total > 0
            ? new([MeasurePart.Normalized(compact, alpha)], (Manhattan(compact), CompactSpare))
            : FittedMeasure.Zero;

    private static MeasurePart Manhattan(DistortedMeasure compact) =>
        MeasurePart.Normalized(new AdditiveMeasure(compact.Probabilities), 0);
}
