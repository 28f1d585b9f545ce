using ChoquetML.Core.Paper.FuzzyRough;

namespace ChoquetML.Core.Paper.Serialization;

/// <summary>Reads what <see cref="MeasureWriter"/> wrote.</summary>
internal static class MeasureReader
{
    private const int MostTerms = 8;
    private const double ProbabilityRounding = 1e-9;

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

    /// <summary>Reads groups numbered by first appearance, so that none is empty.</summary>
    public static Grouping ReadGroups(ModelReader reader, int featureCount)
    {
        int[] groupOf = reader.Array("feature groups", featureCount, -1, featureCount - 1);
        int count = 0;
        foreach (int group in groupOf)
        {
            ModelReader.Require(group <= count, "feature groups");
            count = Math.Max(count, group + 1);
        }

        ModelReader.Require(count > 0, "feature groups");
        return new Grouping(groupOf, count);
    }

    private static MonotoneMeasure Read(ModelReader reader, int featureCount, int depth)
    {
        ModelReader.Require(depth < MeasureWriter.DeepestNesting, "nesting of measures");
        return reader.Choice<MeasureTag>("kind of measure") switch
        {
            MeasureTag.Table => ReadTable(reader, featureCount),
            MeasureTag.Additive => new AdditiveMeasure(reader.Array("feature weights", featureCount, 0, ModelReader.Largest)),
            MeasureTag.Dual => Read(reader, featureCount, depth + 1).Dual(),
            MeasureTag.Sum => ReadSum(reader, featureCount, depth + 1),
            MeasureTag.Restricted => ReadRestricted(reader, featureCount, depth + 1),
            MeasureTag.Grouped => ReadGrouped(reader, featureCount, depth + 1),
            MeasureTag.Mobius => ReadMobius(reader, featureCount),
            MeasureTag.Sugeno => SugenoMeasure.Create(
                reader.Array("densities", featureCount, 0, ModelReader.Largest),
                reader.Number("lambda", -ModelReader.Largest)
            ),
            MeasureTag.Distorted => ReadDistorted(reader, featureCount),
            _ => ReadOnDemand(reader, featureCount),
        };
    }

    private static TableMeasure ReadTable(ModelReader reader, int featureCount)
    {
        ModelReader.Require(featureCount <= Limits.TableFeatures, "table size");
        double[] values = reader.Array("measure table", 1 << featureCount, -ModelReader.Largest, ModelReader.Largest);
        Monotonicity.Require(values, nameof(values));
        return new TableMeasure(values);
    }

    private static MonotoneMeasure ReadSum(ModelReader reader, int featureCount, int depth)
    {
        (double Weight, MonotoneMeasure) ReadTerm() => (reader.Number("measure weights"), Read(reader, featureCount, depth));
        var terms = reader.List("measure terms", MostTerms, ReadTerm);
        ModelReader.Require(terms.Any(term => term.Weight > 0), "measure weights");
        return SumMeasure.Of(terms);
    }

    private static RestrictedMeasure ReadRestricted(ModelReader reader, int featureCount, int depth)
    {
        int innerCount = reader.Int("feature count", 1, Limits.Features);
        int[] kept = ReadFeatures(reader, featureCount, innerCount);
        return new RestrictedMeasure(Read(reader, innerCount, depth), kept);
    }

    private static MonotoneMeasure ReadGrouped(ModelReader reader, int featureCount, int depth)
    {
        var groups = ReadGroups(reader, featureCount);
        return GroupedMeasure.Of(Read(reader, groups.Count, depth), groups);
    }

    private static MobiusMeasure ReadMobius(ModelReader reader, int featureCount)
    {
        MobiusTerm ReadTerm() =>
            new(ReadFeatures(reader, null, featureCount), reader.Number("Möbius coefficients", -ModelReader.Largest));
        var measure = new MobiusMeasure(featureCount, reader.List("Möbius terms", int.MaxValue, ReadTerm));
        Monotonicity.Require(measure, nameof(reader));
        return measure;
    }

    private static DistortedMeasure ReadDistorted(ModelReader reader, int featureCount)
    {
        double[] probabilities = reader.Array("probabilities", featureCount, 0.0, 1.0);
        double[] knots = reader.Array("distortion", null, 0, ModelReader.Largest);
        bool sumsToOne = Math.Abs(probabilities.Sum() - 1) < ProbabilityRounding;
        ModelReader.Require(DistortedMeasure.IsDistortion(knots) && sumsToOne, "distortion");
        double exponent = reader.Number("exponent", DistortedMeasure.LeastExponent, 1 / DistortedMeasure.LeastExponent);
        return new DistortedMeasure(probabilities, knots, exponent);
    }

    private static OnDemandMeasure ReadOnDemand(ModelReader reader, int featureCount)
    {
        var kind = new DependencyKind(
            reader.Flag("dependency"),
            reader.Choice<SubsetDistance>("subset distance"),
            reader.Choice<Implicator>("implicator")
        );
        var system = DecisionSystem.Read(reader, featureCount);
        var dependency = new Dependency(system, Anchors.Read(reader, system.Rows), kind);
        return new OnDemandMeasure(dependency, reader.Number("measure total"));
    }

    /// <summary>Reads feature numbers in strictly ascending order, at least one.</summary>
    private static int[] ReadFeatures(ModelReader reader, int? length, int featureCount)
    {
        int[] features = reader.Array("feature numbers", length, 0, featureCount - 1);
        ModelReader.RequireAscending(features, fewest: 1, "feature numbers");
        return features;
    }
}
