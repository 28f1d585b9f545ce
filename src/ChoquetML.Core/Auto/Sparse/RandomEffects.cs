using System.Runtime.CompilerServices;
using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Sparse;

/// <summary>A linear effect of a vector feature: a weight for each word, or for each coordinate of an embedding.</summary>
/// <param name="Vector">The feature's place among the distinct vector features.</param>
/// <param name="Variance">The prior variance of the weights.</param>
/// <param name="Weights">One for each slot.</param>
internal sealed record VectorEffect(int Vector, double Variance, float[] Weights)
{
    public static VectorEffect Read(ModelReader reader, VectorCoder[] vectors)
    {
        int vector = reader.Int("word effects", 0, vectors.Length - 1);
        return new VectorEffect(
            vector,
            reader.Number("word effects", Block.LeastVariance, Block.MostVariance),
            reader.Array("word effects", vectors[vector].Source.Length, float.MinValue, float.MaxValue)
        );
    }

    public void Write(ModelWriter writer)
    {
        writer.Int(Vector);
        writer.Number(Variance);
        writer.Array<float>(Weights);
    }

    public double At(CodedRow row) => row.Vectors[Vector].Dot(Weights);
}

/// <summary>
/// The random effects of a mixed model (Henderson, 1975): the terms of one output that have too many coefficients for a dense fit.
/// </summary>
internal sealed record RandomEffects(CellEffect[] Cells, VectorEffect[] Vectors)
{
    public static RandomEffects None { get; } = new([], []);

    public int Count => Cells.Length + Vectors.Length;

    public static RandomEffects Read(ModelReader reader, RowCoder coder) =>
        reader.Version < 3
            ? None
            : new(
                reader.List("subsets", int.MaxValue, () => CellEffect.Read(reader, coder.Coders.Length)),
                reader.List("word effects", coder.Vectors.Length, () => VectorEffect.Read(reader, coder.Vectors))
            );

    public void Write(ModelWriter writer)
    {
        writer.List(Cells, cells => cells.Write(writer));
        writer.List(Vectors, vector => vector.Write(writer));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(CodedRow row)
    {
        double sum = 0;
        foreach (var cells in Cells)
        {
            sum += cells.At(row.Levels);
        }

        foreach (var vector in Vectors)
        {
            sum += vector.At(row);
        }

        return sum;
    }
}
