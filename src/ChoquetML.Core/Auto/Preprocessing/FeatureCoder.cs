namespace ChoquetML.Core.Auto.Preprocessing;

/// <summary>Turns one feature's value into its level, which is NaN where the value is unknown.</summary>
internal abstract class FeatureCoder
{
    public abstract double LevelOf(double value);

    public abstract void Write(ModelWriter writer);
}

/// <summary>
/// A category's level is its place by frequency, from 0. Being missing is a category if training saw it, and a category that
/// training never saw is unknown.
/// </summary>
internal sealed class CategoryCoder(double[] codes) : FeatureCoder
{
    private readonly Dictionary<double, int> _levels = codes.Select((code, level) => (code, level)).ToDictionary();

    public double[] Codes => codes;

    public int Count => codes.Length;

    public static CategoryCoder Fit(double[] values) =>
        new([.. values.GroupBy(code => code).OrderByDescending(group => group.Count()).Select(group => group.Key)]);

    public static CategoryCoder Read(ModelReader reader)
    {
        double[] codes = reader.Array<double>("category codes", null);
        ModelReader.Require(codes.Length > 0 && codes.Distinct().Count() == codes.Length, "category codes");
        return new CategoryCoder(codes);
    }

    public override double LevelOf(double value) => _levels.TryGetValue(value, out int level) ? level : double.NaN;

    public override void Write(ModelWriter writer) => writer.Array<double>(codes);
}

/// <summary>A number's level is its rank blend, with a standard deviation of 1.</summary>
/// <param name="blend">Null if training saw just one value.</param>
/// <param name="unit">The factor of the blend.</param>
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
