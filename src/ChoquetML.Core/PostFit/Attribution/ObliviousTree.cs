namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>Whether a player's bin is above a threshold.</summary>
internal readonly record struct BinSplit(int Player, byte Threshold);

/// <summary>
/// An oblivious regression tree (Kohavi, 1994): each level has one test, which gives one bit of the leaf's number. A row that mixes
/// two others mixes the bits of their leaves, so Shapley values depend on the query's leaf alone, and fit in a table.
/// </summary>
internal sealed class ObliviousTree(BinSplit[] tests, float[] values)
{
    public const int Depth = 6;
    public const int Leaves = 1 << Depth;

    public float[] Values => values;

    /// <summary>The players that it tests, and the bits of a leaf's number that each decides.</summary>
    public (int Player, int Bits)[] Members { get; } =
    [
        .. Enumerable
            .Range(0, tests.Length)
            .GroupBy(level => tests[level].Player, level => 1 << level)
            .Select(bits => (bits.Key, bits.Sum())),
    ];

    public static ObliviousTree Read(ModelReader reader, int players) =>
        new(
            [
                .. reader
                    .Array("trees", Depth, 0, players - 1)
                    .Zip(reader.Array<byte>("trees", Depth), (player, threshold) => new BinSplit(player, threshold)),
            ],
            reader.Array("trees", Leaves, float.MinValue, float.MaxValue)
        );

    public void Write(ModelWriter writer)
    {
        writer.Array<int>(Array.ConvertAll(tests, test => test.Player));
        writer.Array<byte>(Array.ConvertAll(tests, test => test.Threshold));
        writer.Array<float>(values);
    }

    public byte LeafOf(ReadOnlySpan<byte> bins)
    {
        int leaf = 0;
        for (int level = 0; level < tests.Length; level++)
        {
            leaf |= (bins[tests[level].Player] > tests[level].Threshold ? 1 : 0) << level;
        }

        return (byte)leaf;
    }

    /// <summary>For each leaf, the exact Shapley value of each member, given the share of background rows in each leaf.</summary>
    public RowMatrix<double> ShapleyValues(double[] background)
    {
        int count = Members.Length;
        var shapley = new RowMatrix<double>(values.Length, count);
        double[] worth = new double[values.Length];
        for (int coalition = 0; coalition < 1 << count; coalition++)
        {
            WriteWorth(BitsOf(coalition), background, worth);
            int size = BitOperations.PopCount((uint)coalition);
            for (int member = 0; member < count; member++)
            {
                double weight = (coalition >> member) % 2 == 1 ? WeightOf(size - 1, count) : -WeightOf(size, count);
                for (int leaf = 0; leaf < values.Length; leaf++)
                {
                    shapley[leaf, member] += weight * worth[leaf];
                }
            }
        }

        return shapley;
    }

    /// <summary>The chance that exactly one given set of others comes before a player.</summary>
    private static double WeightOf(int others, int count)
    {
        double weight = 1.0 / count;
        for (int taken = 1; taken <= others; taken++)
        {
            weight *= (double)taken / (count - taken);
        }

        return weight;
    }

    private int BitsOf(int coalition) => Members.Where((_, member) => (coalition >> member) % 2 == 1).Sum(member => member.Bits);

    /// <summary>For each leaf, the mean value when it gives some bits and the background gives the rest.</summary>
    private void WriteWorth(int bits, double[] background, double[] worth)
    {
        for (int leaf = 0; leaf < values.Length; leaf++)
        {
            if ((leaf & bits) < leaf)
            {
                worth[leaf] = worth[leaf & bits];
                continue;
            }

            worth[leaf] = 0;
            for (int other = 0; other < values.Length; other++)
            {
                worth[leaf] += background[other] * values[leaf | (other & ~bits)];
            }
        }
    }
}
