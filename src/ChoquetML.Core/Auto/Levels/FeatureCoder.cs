namespace ChoquetML.Core.Auto.Levels;

/// <summary>Turns one feature's value into its level, which is NaN where the value is unknown.</summary>
internal abstract class FeatureCoder
{
    public static FeatureCoder Fit(double[] values, bool isCategorical) =>
        isCategorical ? CategoryCoder.Fit(values) : NumberCoder.Fit(values);

    public static FeatureCoder Read(ModelReader reader, bool isCategorical) =>
        isCategorical ? CategoryCoder.Read(reader) : NumberCoder.Read(reader);

    public abstract double LevelOf(double value);

    public abstract void Write(ModelWriter writer);
}
