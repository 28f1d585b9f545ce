using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Sparse;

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
        double variance = reader.Number("subsets", Block.LeastVariance, Block.MostVariance);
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
        return Curve.Of(
            [.. levels.SelectMany(level => new[] { level - 1, level, level + 1 }).Append(0).Distinct().Order()],
            level => known.GetValueOrDefault(level)
        );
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
