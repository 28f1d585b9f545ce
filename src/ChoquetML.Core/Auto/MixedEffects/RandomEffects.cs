namespace ChoquetML.Core.Auto.MixedEffects;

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
            reader.Number("word effects", VarianceComponent.LeastVariance, VarianceComponent.MostVariance),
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

/// <summary>Columns whose coefficients share one normal prior: the cells of a subset, or the words of a text.</summary>
internal sealed class VarianceComponent(SparseColumns columns, double variance)
{
    public const double LeastVariance = 1e-8;
    public const double MostVariance = 1e4;

    public SparseColumns Columns => columns;

    /// <summary>The prior variance, relative to the noise's for a number.</summary>
    public double Variance { get; set; } = variance;

    /// <summary>Each column's coefficient in every lane of a <see cref="CrossFittedRegression"/>.</summary>
    public Vector256<float>[] Coefficients { get; } = new Vector256<float>[columns.Count];

    /// <summary>The coefficients that are fitted to all rows.</summary>
    public float[] Final() => Array.ConvertAll(Coefficients, lanes => lanes[CrossFittedRegression.Folds]);
}

/// <summary>
/// A random effect for each cell of a subset of features: the rows that agree on all of them. As a kernel, that is the paper's
/// Choquet similarity (Definition 5.1) with a Möbius mass on the subset.
/// </summary>
/// <param name="Partitions">What agreeing means, for each feature of the subset.</param>
/// <param name="Variance">The prior variance of the effects.</param>
/// <param name="Keys">The cells that have training rows, in ascending order.</param>
/// <param name="Values">The effect of each. Other cells have 0.</param>
internal sealed record CellEffect(Partition[] Partitions, double Variance, long[] Keys, float[] Values)
{
    private const long NoCell = -1;

    public static CellEffect Read(ModelReader reader, int features)
    {
        var partitions = reader.List("subsets", SubsetSearch.MostMembers, () => Partition.Read(reader, features));
        double variance = reader.Number("subsets", VarianceComponent.LeastVariance, VarianceComponent.MostVariance);
        long[] keys = reader.Array("cells", null, 0, long.MaxValue);
        ModelReader.RequireAscending(keys, fewest: 1, "cells");
        return new CellEffect(partitions, variance, keys, reader.Array("cells", keys.Length, float.MinValue, float.MaxValue));
    }

    /// <summary>The keys of the cells of some rows in ascending order, and the rows of each.</summary>
    public static (long[] Keys, Grouping Rows) CellsOf(Partition[] partitions, Sample sample)
    {
        int rows = sample.Count;
        int[][] parts = Array.ConvertAll(partitions, partition => partition.PartsOf(sample));
        long[] keyOf = new long[rows];
        for (int member = 0; member < partitions.Length; member++)
        {
            for (int row = 0; row < rows; row++)
            {
                keyOf[row] = Extend(keyOf[row], partitions[member], parts[member][row]);
            }
        }

        long[] keys = [.. new HashSet<long>(keyOf).Where(key => key != NoCell)];
        Array.Sort(keys);
        var places = Enumerable.Range(0, keys.Length).ToDictionary(place => keys[place]);
        return (keys, new Grouping(Array.ConvertAll(keyOf, key => places.GetValueOrDefault(key, -1)), keys.Length));
    }

    public void Write(ModelWriter writer)
    {
        writer.List(Partitions, partition => partition.Write(writer));
        writer.Number(Variance);
        writer.Array<long>(Keys);
        writer.Array<float>(Values);
    }

    /// <summary>The effect of each category, if the subset is one categorical feature.</summary>
    public Curve AsCurve()
    {
        double[] levels = [.. Keys.Select(key => (double)(key / Partitions[0].Multiplier))];
        var known = levels.Zip(Values).DistinctBy(pair => pair.First).ToDictionary();
        return Curve.OfCategories(levels, level => known.GetValueOrDefault(level));
    }

    public double At(ReadOnlySpan<double> levels)
    {
        long key = 0;
        foreach (var partition in Partitions)
        {
            key = Extend(key, partition, partition.PartOf(levels[partition.Feature]));
        }

        int place = Array.BinarySearch(Keys, key);
        return place >= 0 ? Values[place] : 0;
    }

    private static long Extend(long key, Partition partition, int part) =>
        key == NoCell || part == Partition.NoPart ? NoCell : key + (partition.Multiplier * part);
}
