namespace ChoquetML.Core.Auto.MixedEffects;

/// <summary>What a score test needs of one row, or of the rows of a cell. The last lanes have a use of their own.</summary>
/// <param name="Trained">The score in the fit without each fold, 0 for the row's own; and last the information.</param>
/// <param name="HeldOut">The score in the fit without the row's own fold, 0 for the others; and last the number of rows.</param>
internal readonly record struct FoldScores(Vector256<float> Trained, Vector256<float> HeldOut)
{
    public float Information => Trained[CrossFittedRegression.Folds];

    public float Rows => HeldOut[CrossFittedRegression.Folds];

    /// <summary>The sum over pairs of rows of the product of their scores, scaled up for the pairs that share a fold.</summary>
    public float CrossProducts
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var products = Trained * HeldOut;
            float sum = products[0] + products[1] + (products[2] + products[3]) + (products[4] + products[5] + products[6]);
            return sum * (CrossFittedRegression.Folds / (CrossFittedRegression.Folds - 1f));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static FoldScores operator +(FoldScores x, FoldScores y) => new(x.Trained + y.Trained, x.HeldOut + y.HeldOut);
}

/// <summary>
/// A score test for a variance component (Lin, 1997), as a log Bayes factor: how much likelier some residuals are if the rows of
/// each cell share a random effect.
/// </summary>
/// <remarks>
/// A held-out row is paired with the rows that its fit was trained on. Such products have a mean of 0 while the model is right,
/// whatever terms it has, and however unequal the noise.
/// </remarks>
internal sealed class CellEvidence(int rowCount)
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    // Cells of about the same information are summed: a float's exponent and first two digits are their bucket.
    private const int BucketShift = 21;
    private const int Buckets = 1 << (31 - BucketShift);

    private static readonly double[] Variances = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3];

    // A hash table with open addressing, from a key to its cell's place from 1.
    private readonly int[] _places = new int[BitOperations.RoundUpToPowerOf2((uint)(3 * rowCount))];
    private readonly Cell[] _cells = new Cell[rowCount + 1];
    private readonly Bucket[] _buckets = new Bucket[Buckets];
    private readonly List<int> _usedBuckets = [];

    public FoldScores[] Residuals { get; set; } = [];

    /// <summary>The evidence for the cells whose keys are keys + multiplier·parts, and their likeliest variance.</summary>
    public (double Evidence, double Variance) Of(long[] keys, long multiplier, int[] parts)
    {
        FillBuckets(SumCells(keys, multiplier, parts));
        (double Evidence, double Variance) best = (0, 0);
        foreach (double variance in Variances)
        {
            double evidence = 0;
            foreach (int place in _usedBuckets)
            {
                var (cells, information, squaredScore) = _buckets[place];
                double spread = 1 + (variance * information / cells);
                evidence += ((squaredScore * variance / spread) - (cells * Math.Log(spread))) / 2;
            }

            best = evidence > best.Evidence ? (evidence, variance) : best;
        }

        _usedBuckets.ForEach(place => _buckets[place] = default);
        _usedBuckets.Clear();
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SumCells(long[] keys, long multiplier, int[] parts)
    {
        var (places, cells, rows) = (_places, _cells, Residuals);
        int shift = 64 - BitOperations.Log2((uint)places.Length);
        int count = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            long key = keys[row] + (multiplier * parts[row]);
            int slot = (int)(((ulong)key * GoldenRatio) >> shift);
            while (places[slot] != 0 && cells[places[slot]].Key != key)
            {
                slot = (slot + 1) & (places.Length - 1);
            }

            if (places[slot] == 0)
            {
                count++;
                places[slot] = count;
                cells[count] = new Cell(default, key, slot);
            }

            cells[places[slot]].Sums += rows[row];
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBuckets(int count)
    {
        foreach (var (sums, _, slot) in _cells.AsSpan(1, count))
        {
            _places[slot] = 0;
            if (sums.Rows < 2)
            {
                continue;
            }

            float information = sums.Information;
            int place = BitConverter.SingleToInt32Bits(information) >> BucketShift;
            ref var bucket = ref _buckets[place];
            if (bucket.Cells == 0)
            {
                _usedBuckets.Add(place);
            }

            double squaredScore = bucket.SquaredScore + sums.CrossProducts + information;
            bucket = new Bucket(bucket.Cells + 1, bucket.Information + information, squaredScore);
        }
    }

    private record struct Cell(FoldScores Sums, long Key, int Slot);

    private readonly record struct Bucket(int Cells, double Information, double SquaredScore);
}
