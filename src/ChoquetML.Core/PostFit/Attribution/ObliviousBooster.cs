using static ChoquetML.Core.PostFit.Attribution.ObliviousTree;

namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// Stochastic gradient boosting (Friedman, 2002) of oblivious trees, for least squares. Each tree's tests are chosen on a few of
/// the rows, and its values on all.
/// </summary>
/// <param name="bins">For each player, each row's bin. The rows are in random order.</param>
internal sealed class ObliviousBooster(byte[][] bins, double[] targets)
{
    private const int RowsForTests = 6144;
    private const int MostCandidates = 16;
    private const double LearningRate = 0.25;

    // Each leaf's value is drawn towards 0 as if by rows of this weight.
    private const double PriorWeight = 1;

    private readonly double[] _residuals = Centered(targets);
    private readonly byte[] _leaves = new byte[targets.Length];
    private readonly Total[] _histogram = new Total[Leaves / 2 * QuantileBins.Count];
    private readonly double[] _gains = new double[QuantileBins.Count];
    private readonly Random _random = new(0);
    private int[] _lastPlayers = [];

    public ObliviousTree Next()
    {
        int rows = Math.Min(RowsForTests, _leaves.Length);
        int first = _random.Next(_leaves.Length - rows + 1);

        // In a wide table, the players that have just helped stay in the running.
        int[] candidates = [.. _lastPlayers.Union(Sorting.Shuffled(bins.Length, _random)).Take(MostCandidates)];
        var tests = new BinSplit[Depth];
        Array.Clear(_leaves);
        for (int level = 0; level < Depth; level++)
        {
            tests[level] = candidates.Select(player => BestSplit(player, level, first, rows)).MaxBy(best => best.Gain).Test;
            Split(tests[level], level);
        }

        _lastPlayers = Array.ConvertAll(tests, test => test.Player);
        return new ObliviousTree(tests, TakeLeafValues());
    }

    private static double[] Centered(double[] values)
    {
        double mean = values.Average();
        return Array.ConvertAll(values, value => value - mean);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (BinSplit Test, double Gain) BestSplit(int player, int level, int first, int rows)
    {
        var histogram = _histogram.AsSpan(0, QuantileBins.Count << level);
        var own = bins[player].AsSpan(first, rows);
        var leaves = _leaves.AsSpan(first, rows);
        var residuals = _residuals.AsSpan(first, rows);
        histogram.Clear();
        for (int row = 0; row < own.Length; row++)
        {
            histogram[(leaves[row] * QuantileBins.Count) + own[row]].Add(new(residuals[row], 1));
        }

        Array.Clear(_gains);
        for (int leaf = 0; leaf < 1 << level; leaf++)
        {
            AddGains(histogram.Slice(leaf * QuantileBins.Count, QuantileBins.Count));
        }

        double best = _gains.Max();
        return (new BinSplit(player, (byte)Array.IndexOf(_gains, best)), best);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGains(ReadOnlySpan<Total> ofLeaf)
    {
        Total all = default;
        foreach (var total in ofLeaf)
        {
            all.Add(total);
        }

        Total below = default;
        for (int bin = 0; bin < ofLeaf.Length; bin++)
        {
            below.Add(ofLeaf[bin]);
            _gains[bin] += below.Gain + new Total(all.Sum - below.Sum, all.Weight - below.Weight).Gain;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(BinSplit test, int level)
    {
        byte[] own = bins[test.Player];
        byte bit = (byte)(1 << level);
        int row = 0;
        for (; row + Vector<byte>.Count <= own.Length; row += Vector<byte>.Count)
        {
            var isAbove = Vector.GreaterThan(new Vector<byte>(own, row), new Vector<byte>(test.Threshold));
            (new Vector<byte>(_leaves, row) | (isAbove & new Vector<byte>(bit))).CopyTo(_leaves, row);
        }

        for (; row < own.Length; row++)
        {
            _leaves[row] |= own[row] > test.Threshold ? bit : default;
        }
    }

    /// <summary>Fits the leaves, and takes their values from the rows' residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] TakeLeafValues()
    {
        var totals = new Total[Leaves];
        for (int row = 0; row < _leaves.Length; row++)
        {
            totals[_leaves[row]].Add(new(_residuals[row], 1));
        }

        float[] values = Array.ConvertAll(totals, total => (float)(LearningRate * total.Mean));
        for (int row = 0; row < _leaves.Length; row++)
        {
            _residuals[row] -= values[_leaves[row]];
        }

        return values;
    }

    private record struct Total(double Sum, double Weight)
    {
        public readonly double Mean => Sum / (Weight + PriorWeight);

        public readonly double Gain => Sum * Mean;

        public void Add(Total other)
        {
            Sum += other.Sum;
            Weight += other.Weight;
        }
    }
}

/// <summary>
/// A column's values in ordered bins of about equal rows, for trees to split. Categories are ordered by their mean target
/// (Fisher, 1958), and missing numbers come first.
/// </summary>
/// <param name="effects">For the commonest categories, how far their mean target lies from that of all rows. Empty for a number.</param>
internal sealed class QuantileBins(Dictionary<float, float> effects, double[] edges)
{
    public const int Count = 64;

    // A rare category's mean is drawn towards that of all rows, as if by this many of them.
    private const double PriorRows = 3;
    private const int MostCategories = 2048;
    private const int MostRowsSorted = 4096;

    public static QuantileBins Fit(float[] values, bool isCategorical, double[] targets)
    {
        double mean = targets.Average();
        var effects = Enumerable
            .Range(0, isCategorical ? values.Length : 0)
            .GroupBy(row => values[row], row => targets[row] - mean)
            .OrderByDescending(rows => rows.Count())
            .Take(MostCategories)
            .ToDictionary(rows => rows.Key, rows => (float)(rows.Sum() / (rows.Count() + PriorRows)));
        double[] sorted = [.. values.Take(MostRowsSorted).Select(value => RankOf(value, effects)).Order()];
        double[] distinct = [.. sorted.Distinct()];
        var quantiles = Enumerable.Range(0, Count).Select(bin => sorted[bin * sorted.Length / Count]);
        return new(effects, distinct.Length <= Count ? distinct : [.. quantiles.Distinct()]);
    }

    public static QuantileBins Read(ModelReader reader)
    {
        float[] categories = reader.Array<float>("bins", null);
        var effects = categories.Zip(reader.Array("bins", categories.Length, float.MinValue, float.MaxValue));
        return new(effects.DistinctBy(each => each.First).ToDictionary(), reader.Array<double>("bins", null));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<float>([.. effects.Keys]);
        writer.Array<float>([.. effects.Values]);
        writer.Array<double>(edges);
    }

    public byte Of(float value) => (byte)Math.Max(0, Sorting.LastAtMost(edges, RankOf(value, effects)));

    private static double RankOf(float value, Dictionary<float, float> effects) =>
        effects.Count > 0 ? effects.GetValueOrDefault(value)
        : float.IsNaN(value) ? double.MinValue
        : value;
}
