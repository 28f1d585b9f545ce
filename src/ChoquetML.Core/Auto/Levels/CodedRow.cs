namespace ChoquetML.Core.Auto.Levels;

/// <summary>One row as the learners see it. An instance serves many rows in turn.</summary>
internal sealed class CodedRow(int features, int vectors)
{
    public double[] Levels { get; } = new double[features];

    /// <summary>The weighted vector of each vector feature.</summary>
    public SparseVector[] Vectors { get; } = new SparseVector[vectors];
}
