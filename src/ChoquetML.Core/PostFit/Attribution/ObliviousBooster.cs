using System.Numerics;

namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// Stochastic gradient boosting (Friedman, 2002) of oblivious trees, by Newton steps. Each tree's tests are chosen on a few of
/// the rows, and its values on all.
/// </summary>
/// <param name="bins">For each player, each row's bin. The rows are in random order.</param>
/// <param name="isLogistic">Whether the targets are probabilities, and the trees sum to their log-odds.</param>
internal sealed class ObliviousBooster(byte[][] bins, double[] targets, bool isLogistic)
{
    public const int Leaves = 1 << Depth;

    private const int Depth = 6;
    private const int RowsForTests = 4096;
    private const int MostCandidates = 16;
    private const double LearningRate = 0.3;

    // Each leaf's value is drawn towards 0 as if by rows of this weight.
    private const double PriorWeight = 1;
    private const double LargestStepOfLogOdds = 4;
    private const double LeastProbability = 1e-6;

    private readonly double[] _sums = [.. Enumerable.Repeat(InterceptOf(targets, isLogistic), targets.Length)];
    private readonly Total[] _residuals = new Total[targets.Length];
    private readonly byte[] _leaves = new byte[targets.Length];
    private readonly Total[] _histogram = new Total[Leaves / 2 * QuantileBins.Count];
    private readonly double[] _gains = new double[QuantileBins.Count];
    private readonly Random _random = new(0);
    private int[] _lastPlayers = [];

    /// <summary>What the trees' values are added to.</summary>
    public double Intercept { get; } = InterceptOf(targets, isLogistic);

    public static double ScoreOf(double sum, bool isLogistic) => isLogistic ? LogOdds.ToProbability(sum) : sum;

    public ObliviousTree Next()
    {
        UpdateResiduals();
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

    private static double InterceptOf(double[] targets, bool isLogistic)
    {
        double mean = targets.Average();
        return isLogistic ? Math.Log((mean + LeastProbability) / (1 - mean + LeastProbability)) : mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateResiduals()
    {
        for (int row = 0; row < _sums.Length; row++)
        {
            double score = ScoreOf(_sums[row], isLogistic);
            _residuals[row] = new Total(targets[row] - score, isLogistic ? score * (1 - score) : 1);
        }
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
            histogram[(leaves[row] * QuantileBins.Count) + own[row]].Add(residuals[row]);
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

    /// <summary>Fits the leaves, and adds their values to the rows' sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] TakeLeafValues()
    {
        var totals = new Total[Leaves];
        for (int row = 0; row < _leaves.Length; row++)
        {
            totals[_leaves[row]].Add(_residuals[row]);
        }

        double largest = isLogistic ? LargestStepOfLogOdds : double.MaxValue;
        double[] values = Array.ConvertAll(totals, total => LearningRate * Math.Clamp(total.Mean, -largest, largest));
        for (int row = 0; row < _leaves.Length; row++)
        {
            _sums[row] += values[_leaves[row]];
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
internal sealed class QuantileBins
{
    public const int Count = 64;

    // A rare category's mean is drawn towards that of all rows, as if by this many of them.
    private const double PriorRows = 3;
    private const int MostRowsSorted = 4096;

    private readonly Dictionary<float, double>? _effects;
    private readonly double[] _edges;

    public QuantileBins(float[] values, bool isCategorical, double[] targets)
    {
        if (isCategorical)
        {
            double mean = targets.Average();
            _effects = Enumerable
                .Range(0, values.Length)
                .GroupBy(row => values[row], row => targets[row] - mean)
                .ToDictionary(rows => rows.Key, rows => rows.Sum() / (rows.Count() + PriorRows));
        }

        double[] sorted = [.. values.Take(MostRowsSorted).Select(RankOf).Order()];
        double[] distinct = [.. sorted.Distinct()];
        _edges =
            distinct.Length <= Count
                ? distinct
                : [.. Enumerable.Range(0, Count).Select(bin => sorted[bin * sorted.Length / Count]).Distinct()];
    }

    public byte Of(float value) => (byte)Math.Max(0, Sorting.LastAtMost(_edges, RankOf(value)));

    private double RankOf(float value) =>
        _effects is not null ? _effects.GetValueOrDefault(value)
        : float.IsNaN(value) ? double.MinValue
        : value;
}
