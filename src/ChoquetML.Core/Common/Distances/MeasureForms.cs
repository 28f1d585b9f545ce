using ChoquetML.Core.Common.Measures;

namespace ChoquetML.Core.Common.Distances;

/// <summary>One term of a fitted measure, on the groups of identical features.</summary>
/// <param name="Measure">The measure before it is mixed with its dual.</param>
/// <param name="Weight">Its factor in the sum.</param>
/// <param name="Alpha">The share of its dual.</param>
internal sealed record MeasurePart(MonotoneMeasure Measure, double Weight, double Alpha)
{
    public static MeasurePart Normalized(MonotoneMeasure measure, double alpha) => new(measure, 1 / measure.Total, alpha);
}

/// <summary>A fitted measure in the three forms that are needed: to explain, to integrate, and to integrate quickly.</summary>
internal sealed class MeasureForms
{
    public MeasureForms(MeasurePart[] parts, Grouping groups)
    {
        Parts = parts;
        Fitted = Sum(part => GroupedMeasure.Of(part.Measure, groups));
        Mixed = Sum(part => GroupedMeasure.Of(part.Measure, groups).Mix(part.Alpha));
        var reduced = Sum(part => part.Measure.Mix(part.Alpha));
        bool fitsTable = groups.Count <= Limits.SmallTableFeatures || parts.Any(part => part.Measure is TableMeasure);
        ChainCost = reduced.ChainCost;
        Reduced = reduced is not AdditiveMeasure && ChainCost == 0 && fitsTable ? Fold(reduced) : reduced;
    }

    public MeasurePart[] Parts { get; }

    /// <summary>The measure on all features, before any mixing with the dual.</summary>
    public MonotoneMeasure Fitted { get; }

    /// <summary>The measure on all features that the distance integrates.</summary>
    public MonotoneMeasure Mixed { get; }

    /// <summary>The same on the groups, as one table if it fits. It applies when the gaps within each group agree.</summary>
    public MonotoneMeasure Reduced { get; }

    /// <summary>That of <see cref="Reduced"/>, kept because working it out allocates.</summary>
    public double ChainCost { get; }

    private static TableMeasure Fold(MonotoneMeasure measure)
    {
        double[] table = measure.Tabulate();
        SubsetTables.MaxOverSubsetsInplace(table);
        return new TableMeasure(table);
    }

    private MonotoneMeasure Sum(Func<MeasurePart, MonotoneMeasure> measureOf) =>
        Parts is [var only]
            ? measureOf(only).Scale(only.Weight)
            : SumMeasure.Of(Parts.Select(part => (part.Weight, measureOf(part))));
}
