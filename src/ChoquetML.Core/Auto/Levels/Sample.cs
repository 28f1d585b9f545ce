namespace ChoquetML.Core.Auto.Levels;

/// <summary>Rows to learn from, as levels.</summary>
/// <param name="Coders">What each feature's levels mean.</param>
/// <param name="Levels">For each feature, the level of each row.</param>
/// <param name="Weights">How much each row counts, where 1 is one observation.</param>
/// <param name="Groups">Each row's group, if the user named groups.</param>
internal sealed record Sample(FeatureCoder[] Coders, double[][] Levels, double[] Weights, int[]? Groups)
{
    public int Count => Weights.Length;

    public int Features => Levels.Length;

    /// <summary>Whether any two rows differ, which they must for there to be gaps.</summary>
    public bool Varies => Array.Exists(Levels, levels => Array.Exists(levels, level => !level.Equals(levels[0])));

    /// <summary>Whether leaving a group out would leave nothing.</summary>
    public bool HasOneGroup => Groups is { } groups && Array.TrueForAll(groups, group => group == groups[0]);

    public Sample Take(int[] rows) =>
        new(Coders, Rows.Take(Levels, rows), Rows.Take(Weights, rows), Groups is null ? null : Rows.Take(Groups, rows));

    public void CopyRow(int row, Span<double> levels)
    {
        for (int feature = 0; feature < levels.Length; feature++)
        {
            levels[feature] = Levels[feature][row];
        }
    }

    public double Mean(double[] values) => Vectors.Dot(values, Weights) / Weights.Sum();
}
