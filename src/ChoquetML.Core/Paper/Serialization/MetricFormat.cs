namespace ChoquetML.Core.Paper.Serialization;

/// <summary>Saves and reads a distance, all but its gap rule, which belongs to the feature space.</summary>
internal static class MetricFormat
{
    private const int MostParts = 8;
    private const double TotalRounding = 1e-6;

    public static Metric Read(ModelReader reader, GapRule rule)
    {
        var groups = MeasureReader.ReadGroups(reader, rule.Scales.Length);
        MeasurePart ReadPart() =>
            new(
                MeasureReader.Read(reader, groups.Count),
                reader.Number("part weights", double.Epsilon, double.MaxValue),
                reader.Number("alpha", 0, 1)
            );
        var parts = reader.List("measure parts", MostParts, ReadPart);
        ModelReader.Require(Math.Abs(parts.Sum(part => part.Weight * part.Measure.Total) - 1) < TotalRounding, "measure total");
        return new Metric(rule, groups, parts, reader.Number("power", 1, Limits.MinkowskiPower));
    }

    public static void Write(ModelWriter writer, Metric metric)
    {
        writer.Array<int>(metric.Groups.GroupOf);
        writer.List(metric.Measures.Parts, part =>
        {
            MeasureWriter.Write(writer, part.Measure);
            writer.Number(part.Weight);
            writer.Number(part.Alpha);
        });
        writer.Number(metric.Power);
    }
}
