using ChoquetML.Core.Paper.FuzzyRough;

namespace ChoquetML.Core.Paper.Serialization;

/// <summary>Saves a measure as its <see cref="MeasureTag"/> and its fields.</summary>
internal static class MeasureWriter
{
    public const int DeepestNesting = 32;

    /// <summary>Why a measure cannot be saved, and what to do about it; null if it can.</summary>
    public static string? ObstacleTo(MonotoneMeasure measure) =>
        HasCode(measure)
            ? "The measure is given as code on more than 20 features, so a model that uses it cannot be saved. "
                + "To save it, express the measure with MonotoneMeasure.FromMobius, Additive, Sugeno or DistortedProbability."
        : NestingOf(measure) > DeepestNesting
            ? "The measure is built from too many nested measures to be saved. Flatten it with MonotoneMeasure.FromTable(measure.ToTable())."
        : null;

    public static void Write(ModelWriter writer, MonotoneMeasure measure)
    {
        if (ObstacleTo(measure) is { } obstacle)
        {
            throw new NotSupportedException(obstacle);
        }

        WriteTagged(writer, measure);
    }

    private static bool HasCode(MonotoneMeasure measure) => measure is FunctionMeasure || measure.Parts.Any(HasCode);

    private static int NestingOf(MonotoneMeasure measure) => 1 + measure.Parts.Select(NestingOf).DefaultIfEmpty().Max();

    private static void WriteTagged(ModelWriter writer, MonotoneMeasure measure)
    {
        switch (measure)
        {
            case TableMeasure table:
                writer.Choice(MeasureTag.Table);
                writer.Array(table.Values);
                break;
            case AdditiveMeasure additive:
                writer.Choice(MeasureTag.Additive);
                writer.Array<double>(additive.Weights);
                break;
            case DualMeasure dual:
                writer.Choice(MeasureTag.Dual);
                WriteTagged(writer, dual.Inner);
                break;
            case SumMeasure sum:
                writer.Choice(MeasureTag.Sum);
                writer.List(sum.Terms, term =>
                {
                    writer.Number(term.Weight);
                    WriteTagged(writer, term.Measure);
                });
                break;
            case RestrictedMeasure restricted:
                writer.Choice(MeasureTag.Restricted);
                writer.Int(restricted.Inner.FeatureCount);
                writer.Array<int>(restricted.Kept);
                WriteTagged(writer, restricted.Inner);
                break;
            case GroupedMeasure grouped:
                writer.Choice(MeasureTag.Grouped);
                writer.Array<int>(grouped.Groups.GroupOf);
                WriteTagged(writer, grouped.Inner);
                break;
            case MobiusMeasure mobius:
                writer.Choice(MeasureTag.Mobius);
                writer.List(mobius.Terms, term =>
                {
                    writer.Array<int>(term.Features);
                    writer.Number(term.Value);
                });
                break;
            case SugenoMeasure sugeno:
                writer.Choice(MeasureTag.Sugeno);
                writer.Array<double>(sugeno.Densities);
                writer.Number(sugeno.Lambda);
                break;
            case DistortedMeasure distorted:
                writer.Choice(MeasureTag.Distorted);
                writer.Array<double>(distorted.Probabilities);
                writer.Array<double>(distorted.Knots);
                writer.Number(distorted.Exponent);
                break;
            case OnDemandMeasure { Dependency: var (system, anchors, kind) }:
                writer.Choice(MeasureTag.OnDemand);
                writer.Flag(kind.WorstRow);
                writer.Choice(kind.Distance);
                writer.Choice(kind.Implicator);
                system.Write(writer);
                anchors.Write(writer);
                writer.Number(measure.Total);
                break;
            default:
                throw new UnreachableException($"{measure.GetType().Name} has no tag.");
        }
    }
}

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
