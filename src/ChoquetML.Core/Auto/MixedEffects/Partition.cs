namespace ChoquetML.Core.Auto.MixedEffects;

/// <summary>How a partition tells levels apart. The numbers are part of the model format.</summary>
internal enum PartitionKind
{
    /// <summary>Each category is a part.</summary>
    Categories = 0,

    /// <summary>Each edge is a part, and so is being missing. Other levels are in none.</summary>
    Values = 1,

    /// <summary>The edges part the levels into bins, and being missing is one more.</summary>
    Bins = 2,
}

/// <summary>One way to sort a feature's levels into parts. Two rows agree on the feature if they are in the same part.</summary>
/// <param name="Feature">The distinct feature.</param>
/// <param name="Edges">Levels in ascending order; a bin ends with its edge. None for categories.</param>
/// <param name="Multiplier">A cell's key is the sum of each partition's part times its multiplier.</param>
internal sealed record Partition(int Feature, PartitionKind Kind, double[] Edges, long Multiplier)
{
    public const int NoPart = -1;

    /// <summary>Each partition adds less than this to a key, so that a double holds the key of 64 of them exactly.</summary>
    public const long KeyRange = 1L << 46;

    // Updates may add categories.
    private const int RoomForLaterParts = 4096;

    private const int MostCategoriesOfNumber = 6;
    private const double MostShareOfDistinctValues = 0.8;
    private const double FewestValuesInBin = 1.5;

    private static readonly int[] BinCounts = [2, 4, 8, 24];

    /// <summary>Whether it stands for a category, or for a number with so few values that it may be one.</summary>
    public bool IsCategorical =>
        Kind == PartitionKind.Categories || (Kind == PartitionKind.Values && Edges.Length <= MostCategoriesOfNumber);

    public static Partition Read(ModelReader reader, int features)
    {
        int feature = reader.Int("subsets", 0, features - 1);
        var kind = reader.Choice<PartitionKind>("subsets");
        double[] edges = reader.Array("subsets", null, -ModelReader.Largest, ModelReader.Largest);
        ModelReader.RequireAscending(edges, fewest: kind == PartitionKind.Categories ? 0 : 1, "subsets");
        return new Partition(feature, kind, edges, (long)reader.Number("subsets", 1, KeyRange));
    }

    /// <summary>The partitions of a feature that are worth a try. A component of a vector has no meaningful exact values.</summary>
    public static IEnumerable<Partition> AllOf(Sample sample, int feature)
    {
        var random = new Random(feature);
        Partition Create(PartitionKind kind, double[] edges, int parts) =>
            new(feature, kind, edges, 1 + random.NextInt64(KeyRange / (parts + RoomForLaterParts)));

        if (sample.Coders[feature] is CategoryCoder categories)
        {
            yield return Create(PartitionKind.Categories, [], categories.Count);
            yield break;
        }

        var (sorted, distinct) = Paths.SortedKnown(sample.Levels[feature]);
        foreach (
            int bins in BinCounts.Where(bins => distinct.Length > Math.Max(MostCategoriesOfNumber, FewestValuesInBin * bins))
        )
        {
            var edges = Enumerable.Range(1, bins - 1).Select(bin => sorted[(long)bin * sorted.Length / bins]);
            yield return Create(PartitionKind.Bins, [.. edges.Distinct()], bins);
        }

        if (
            sample.Owners[feature] == feature
            && distinct.Length > 0
            && distinct.Length < MostShareOfDistinctValues * sample.Count
        )
        {
            yield return Create(PartitionKind.Values, distinct, distinct.Length);
        }
    }

    public void Write(ModelWriter writer)
    {
        writer.Int(Feature);
        writer.Choice(Kind);
        writer.Array<double>(Edges);
        writer.Number(Multiplier);
    }

    public int[] PartsOf(Sample sample) => Array.ConvertAll(sample.Levels[Feature], PartOf);

    public int PartOf(double level)
    {
        if (Kind == PartitionKind.Categories)
        {
            return double.IsNaN(level) ? NoPart : (int)level;
        }

        if (double.IsNaN(level))
        {
            return Edges.Length + 1;
        }

        int place = Sorting.LastAtMost(Edges, level);
        if (Kind == PartitionKind.Values)
        {
            return Edges[place] == level ? place : NoPart;
        }

        return Edges[place] < level ? place + 1 : place;
    }
}
