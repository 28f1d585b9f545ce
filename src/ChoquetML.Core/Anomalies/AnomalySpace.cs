using ChoquetML.Core.Paper.Serialization;

namespace ChoquetML.Core.Anomalies;

/// <summary>The distance without labels: Manhattan on standard score plus rank, in which copies of a column share one weight.</summary>
/// <param name="Scaling">The scale of each feature.</param>
/// <param name="Copies">The groups of copies, without constant features.</param>
internal sealed record AnomalySpace(FeatureSpace Scaling, Grouping Copies)
{
    // Two even categories are then as far apart as the same column written as 0 and 1.
    private const double CategoryGap = 2;

    /// <summary>The weight of each feature's gap, in standard deviations.</summary>
    public double[] Weights { get; } =
    [
        .. Copies.GroupOf.Select(
            (group, feature) => group < 0 ? 0 : (Scaling.Rule.Categorical[feature] ? CategoryGap : 1) / Copies.Size(group)
        ),
    ];

    /// <summary>Scales each feature by its known values alone: gaps that were filled in would shrink its spread.</summary>
    public static AnomalySpace Fit(RowMatrix<float> rows, bool[] categorical, Grouping copies, Execution execution)
    {
        var own = new FeatureSpace[rows.Columns];
        execution.For(rows.Columns, feature =>
        {
            float[] known = [.. rows.Column(feature).Where(value => !float.IsNaN(value)).DefaultIfEmpty()];
            own[feature] = FeatureSpace.Fit(
                new(known.Length, 1, known),
                [categorical[feature]],
                FeatureScaling.RankBlend,
                Execution.Serial
            );
        });
        var rule = new GapRule([.. own.Select(space => space.Rule.Scales[0])], categorical);
        return new(
            new FeatureSpace(
                [.. own.Select(space => space.ImputedValues[0])],
                [.. own.Select(space => space.Blends[0])],
                rule,
                null
            ),
            copies
        );
    }

    public static AnomalySpace Read(ModelReader reader, bool[] categorical) =>
        new(FeatureSpace.Read(reader, categorical), MeasureReader.ReadGroups(reader, categorical.Length));

    public void Write(ModelWriter writer)
    {
        Scaling.Write(writer);
        writer.Array<int>(Copies.GroupOf);
    }

    /// <summary>The same distance for neighbour queries, scaled so that its measure weighs 1.</summary>
    public Metric ToMetric()
    {
        var measure = Copies.Count == 0 ? AdditiveMeasure.Uniform(Weights.Length, 1) : new AdditiveMeasure(Weights);
        return new Metric(
            Scaling.Rule,
            Grouping.Singletons(Weights.Length),
            [MeasurePart.Normalized(measure, alpha: 0)],
            power: 1
        );
    }
}
