namespace ChoquetML.Core.Auto.Levels;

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

    /// <summary>This coder with further categories after its own. One of two categories is a line, and takes no more.</summary>
    public CategoryCoder With(float[] values) => Count > 2 ? new([.. codes.Union(values.Select(value => (double)value))]) : this;

    public override double LevelOf(double value) => _levels.TryGetValue(value, out int level) ? level : double.NaN;

    public override void Write(ModelWriter writer) => writer.Array<double>(codes);
}
