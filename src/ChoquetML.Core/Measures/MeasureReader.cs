namespace ChoquetML;

/// <summary>Marks the kind of a saved measure. The numbers are part of the model format.</summary>
internal enum MeasureTag
{
    Table = 0,
    Additive = 1,
    Dual = 2,
    Sum = 3,
    Restricted = 4,
    Grouped = 5,
    Mobius = 6,
    Sugeno = 7,
    Distorted = 8,
    OnDemand = 9,
}

/// <summary>Reads what <see cref="MonotoneMeasure.Write"/> wrote.</summary>
internal static class MeasureReader
{
    public const int DeepestNesting = 32;

    public static MonotoneMeasure Read(ModelReader reader, int featureCount)
    {
        try
        {
            return Read(reader, featureCount, 0);
        }
        catch (ArgumentException)
        {
            throw ModelReader.Damaged("its measure is not a monotone measure");
        }
    }

    /// <summary>Reads feature numbers in strictly ascending order, at least one.</summary>
    public static int[] ReadFeatures(ModelReader reader, int? length, int featureCount)
    {
        int[] features = reader.Array("feature numbers", length, 0, featureCount - 1);
        ModelReader.RequireAscending(features, fewest: 1, "feature numbers");
        return features;
    }

    public static int NestingOf(MonotoneMeasure measure) => 1 + measure.Parts.Select(NestingOf).DefaultIfEmpty().Max();

    private static MonotoneMeasure Read(ModelReader reader, int featureCount, int depth)
    {
        ModelReader.Require(depth < DeepestNesting, "nesting of measures");
        MonotoneMeasure Inner(int count) => Read(reader, count, depth + 1);
        MonotoneMeasure Restricted(int innerCount)
        {
            int[] kept = ReadFeatures(reader, featureCount, innerCount);
            return new RestrictedMeasure(Inner(innerCount), kept);
        }

        MonotoneMeasure Grouped(Grouping groups) => GroupedMeasure.Of(Inner(groups.Count), groups);

        return reader.Choice<MeasureTag>("kind of measure") switch
        {
            MeasureTag.Table => TableMeasure.Read(reader, featureCount),
            MeasureTag.Additive => AdditiveMeasure.Read(reader, featureCount),
            MeasureTag.Dual => Inner(featureCount).Dual(),
            MeasureTag.Sum => SumMeasure.Of(
                reader.List("measure terms", 8, () => (reader.Number("measure weights"), Inner(featureCount)))
            ),
            MeasureTag.Restricted => Restricted(reader.Int("feature count", 1, Limits.Features)),
            MeasureTag.Grouped => Grouped(GroupedMeasure.ReadGroups(reader, featureCount)),
            MeasureTag.Mobius => MobiusMeasure.Read(reader, featureCount),
            MeasureTag.Sugeno => SugenoMeasure.Read(reader, featureCount),
            MeasureTag.Distorted => DistortedMeasure.Read(reader, featureCount),
            _ => OnDemandMeasure.Read(reader, featureCount),
        };
    }
}
