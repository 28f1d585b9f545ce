using ChoquetML.Core.Auto.MixedEffects;

namespace ChoquetML.Core.PostFit.Graphs;

/// <summary>The random effects of subsets: each row's key, and a binary search for it among the keys of the cells.</summary>
internal static class CellGraph
{
    // Low enough to keep a key below 0, whatever its other parts add.
    private const double NoPart = -1e30;

    /// <summary>One column: the sum of the effects.</summary>
    public static Tensor Of(Tensor levels, RandomEffects effects)
    {
        var zero = levels.Take([0]).IsNaN.AsNumber * 0;
        return effects.Cells.Aggregate(zero, (sum, cells) =>
        {
            var key = cells.Partitions.Aggregate(zero, (partial, own) =>
                partial + (PartOf(levels.Take([own.Feature]), own) * own.Multiplier)
            );
            var (place, isFound) = Find(key, Array.ConvertAll(cells.Keys, known => (double)known));
            return sum
                + levels
                    .Graph.Numbers(cells.Values.Select(value => (double)value))
                    .At(place.As(ElementType.Int64))
                    .Unless(!isFound, 0);
        });
    }

    /// <summary>The steps of <see cref="Partition.PartOf"/>.</summary>
    private static Tensor PartOf(Tensor level, Partition partition)
    {
        if (partition.Kind == PartitionKind.Categories)
        {
            return level.Unless(level.IsNaN, NoPart);
        }

        if (partition.Kind == PartitionKind.Bins)
        {
            return (level > level.Graph.Numbers(partition.Edges)).AsNumber.Sum.Unless(level.IsNaN, partition.Edges.Length + 1);
        }

        var (place, isFound) = Find(level, partition.Edges);
        return place.Unless(!isFound, NoPart).Unless(level.IsNaN, partition.Edges.Length + 1);
    }

    /// <summary>The steps of <see cref="Sorting.LastAtMost"/>, and whether the value there is the one sought.</summary>
    private static (Tensor Place, Tensor IsFound) Find(Tensor sought, double[] ascending)
    {
        var known = sought.Graph.Numbers(ascending);
        var place = sought.IsNaN.AsNumber * 0;
        for (int count = ascending.Length; count > 1; count -= count / 2)
        {
            var middle = place + (count / 2);
            place = middle.Unless(known.At(middle.As(ElementType.Int64)) > sought, place);
        }

        return (place, known.At(place.As(ElementType.Int64)).Is(sought));
    }
}
