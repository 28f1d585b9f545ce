namespace ChoquetML.Core.Auto.Preprocessing;

/// <summary>The vectors of one feature, ready for a linear model.</summary>
/// <param name="Feature">The distinct feature.</param>
/// <param name="Length">The number of slots.</param>
internal sealed record WeightedVectors(int Feature, int Length, SparseVector[] Rows);

/// <summary>Rows to learn from, as levels.</summary>
/// <param name="Levels">For each feature, the level of each row.</param>
/// <param name="Weights">How much each row counts, where 1 is one observation.</param>
internal sealed record Sample(FeatureCoder[] Coders, double[][] Levels, double[] Weights, int[]? Groups)
{
    /// <summary>The features that are vectors.</summary>
    public WeightedVectors[] Vectors { get; init; } = [];

    /// <inheritdoc cref="RowCoder.Owners"/>
    public int[] Owners { get; init; } = Sorting.Identity(Levels.Length);

    public int Count => Weights.Length;

    public int Features => Levels.Length;

    /// <summary>Whether any two rows differ, which they must for there to be gaps.</summary>
    public bool Varies => Array.Exists(Levels, levels => Array.Exists(levels, level => !level.Equals(levels[0])));

    /// <summary>Whether leaving a group out would leave nothing.</summary>
    public bool HasOneGroup => Groups is { } groups && Array.TrueForAll(groups, group => group == groups[0]);

    public Sample Take(int[] rows) =>
        new(Coders, Rows.Take(Levels, rows), Rows.Take(Weights, rows), Groups is null ? null : Rows.Take(Groups, rows))
        {
            Vectors = Array.ConvertAll(Vectors, own => own with { Rows = Rows.Take(own.Rows, rows) }),
            Owners = Owners,
        };

    public CodedRow RowAt(int row) =>
        new(Array.ConvertAll(Levels, levels => levels[row]), Array.ConvertAll(Vectors, vectors => vectors.Rows[row]));

    public double Mean(double[] values) => Common.Primitives.Vectors.Dot(values, Weights) / Weights.Sum();
}
