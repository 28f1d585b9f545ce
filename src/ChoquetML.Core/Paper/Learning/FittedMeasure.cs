using ChoquetML.Core.Common.Distances;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>A measure on the distinct features, with the cheaper measures that shortlist for it, cheapest first.</summary>
internal sealed record FittedMeasure(MeasurePart[] Parts, params (MeasurePart Part, int Spare, int PerNeighbor)[] Shortlists)
{
    /// <summary>Stands for a measure that is 0 on every set.</summary>
    public static FittedMeasure Zero { get; } = new([]);

    /// <summary>If set, gives the measure to use instead when this one's shortlist takes too long to rank.</summary>
    public Func<FittedMeasure>? Cheaper { get; init; }

    public static FittedMeasure Of(MonotoneMeasure measure, double alpha) =>
        measure.Total > 0 ? new([MeasurePart.Normalized(measure, alpha)]) : Zero;
}
