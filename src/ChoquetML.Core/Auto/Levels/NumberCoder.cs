using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Distances;
using MathNet.Numerics.Statistics;

namespace ChoquetML.Core.Auto.Levels;

/// <summary>A number's level is its rank blend, with a standard deviation of 1.</summary>
/// <param name="blend">Null if training saw just one value.</param>
/// <param name="unit">The factor of the blend.</param>
/// <param name="median">The training median.</param>
/// <param name="knowsMissing">Whether enough values were missing to learn from. If not, a missing value is the median.</param>
internal sealed class NumberCoder(RankBlend? blend, double unit, double median, bool knowsMissing) : FeatureCoder
{
    private const int FewestMissing = 5;

    public RankBlend? Blend => blend;

    public double Unit => unit;

    public bool KnowsMissing => knowsMissing;

    public double MedianLevel { get; } = (blend?.Apply(median) ?? 0) * unit;

    public static NumberCoder Fit(double[] values)
    {
        double[] known = Array.FindAll(values, value => !double.IsNaN(value));
        bool knowsMissing = values.Length - known.Length >= FewestMissing;
        double median = known.Length == 0 ? 0 : ArrayStatistics.MedianInplace(known);
        if (Array.TrueForAll(known, value => value == median))
        {
            return new NumberCoder(null, 1, median, knowsMissing);
        }

        var blend = RankBlend.FitAndApplyInplace(known);
        return new NumberCoder(blend, 1 / ArrayStatistics.PopulationStandardDeviation(known), median, knowsMissing);
    }

    public static NumberCoder Read(ModelReader reader) =>
        new(
            reader.Flag("rank scaling") ? RankBlend.Read(reader) : null,
            reader.Number("level unit"),
            reader.Number("medians", float.MinValue, float.MaxValue),
            reader.Flag("missing values")
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double LevelOf(double value)
    {
        if (double.IsNaN(value))
        {
            return knowsMissing ? double.NaN : MedianLevel;
        }

        return (blend?.Apply(value) ?? 0) * unit;
    }

    /// <summary>The level, or the median's if it is unknown.</summary>
    public double Filled(double level) => double.IsNaN(level) ? MedianLevel : level;

    public override void Write(ModelWriter writer)
    {
        writer.Flag(blend is not null);
        blend?.Write(writer);
        writer.Number(unit);
        writer.Number(median);
        writer.Flag(knowsMissing);
    }
}
