namespace ChoquetML.Core.Paper.Search;

/// <summary>
/// A bounding volume hierarchy: leaves of 32 points stored feature by feature, under levels of bounding boxes with eight
/// children each. Child c of node i is node 8i + c of the level below. Immutable, and shared by all threads.
/// </summary>
internal sealed class BoxTree
{
    public const int LeafVectors = 4;
    public const int LeafSize = LeafVectors * Lanes.Count;

    public BoxTree(Metric metric, RowMatrix<double> points)
    {
        var measure = metric.Measures.Reduced;
        Frame = new FloatFrame(points, metric.Rule, metric.Groups.Firsts());
        int[] copies = [.. Enumerable.Range(0, metric.Groups.Count).SelectMany(group => metric.Groups[group][1..].ToArray())];
        GroupOfCopy = [.. copies.Select(feature => metric.Groups.GroupOf[feature])];
        CopiesFrame = copies.Length == 0 ? null : new FloatFrame(points, metric.Rule, copies, Frame.Unit);
        Unit = Frame.Unit / Math.Pow(measure.Total, 1 / metric.Power);
        Weights = BoundWeights.Of(measure);
        Table = measure is TableMeasure table
            ? Array.ConvertAll(table.Tabulate(), weight => (float)(weight / table.Total))
            : null;

        var coordinates = Frame.Map(points);
        CopiesApart = CopiesFrame is null ? 0 : LargestDifference(CopiesFrame.Map(points), coordinates);
        Order = Sorting.Identity(points.Rows);
        SpatialOrder.ArrangeInplace(coordinates, Order, LeafSize, Importance(measure));
        coordinates = coordinates.TakeRows(Order);
        Leaves = Lanes.Interleave(coordinates, LeafVectors);
        Rows = Table is null ? null : WideRow.Pad(coordinates);

        var levels = new List<BoxLevel>();
        var low = coordinates;
        var high = coordinates;
        while (levels.Count == 0 || low.Rows > Lanes.Count)
        {
            int children = levels.Count == 0 ? LeafSize : Lanes.Count;
            low = Merge(low, children, Math.Min);
            high = Merge(high, children, Math.Max);
            levels.Add(new BoxLevel(low.Rows, Lanes.Interleave(low, 1), Lanes.Interleave(high, 1)));
        }

        Levels = [.. levels];
    }

    public FloatFrame Frame { get; }

    /// <summary>Maps the features that repeat the first of their group, if there are any.</summary>
    public FloatFrame? CopiesFrame { get; }

    public int[] GroupOfCopy { get; }

    /// <summary>How far the points themselves move copies apart, as rows that were not there at the fit can.</summary>
    public double CopiesApart { get; }

    /// <summary>Turns a distance into the scale of the float bounds, where the measure weighs 1.</summary>
    public double Unit { get; }

    public BoundWeights Weights { get; }

    /// <summary>The measure in single precision, if it is a table.</summary>
    public float[]? Table { get; }

    /// <summary>The point at each place of the leaves.</summary>
    public int[] Order { get; }

    /// <summary>For each leaf, four vectors for each feature.</summary>
    public RowMatrix<Vector256<float>> Leaves { get; }

    /// <summary>The same coordinates point by point, for looking gaps up in <see cref="Table"/>.</summary>
    public RowMatrix<float>? Rows { get; }

    /// <summary>From the boxes of the leaves up to at most eight boxes.</summary>
    public BoxLevel[] Levels { get; }

    private double LargestDifference(RowMatrix<float> copies, RowMatrix<float> firsts)
    {
        double apart = 0;
        for (int row = 0; row < copies.Rows; row++)
        {
            for (int copy = 0; copy < copies.Columns; copy++)
            {
                apart = Math.Max(apart, Math.Abs((double)copies[row, copy] - firsts[row, GroupOfCopy[copy]]));
            }
        }

        return apart;
    }

    /// <summary>A split pays where a gap on its own makes a large distance.</summary>
    private double[] Importance(MonotoneMeasure measure) =>
        Table is null
            ? [.. Weights.OfFeatures.Select(weight => weight + (1e-3 / measure.FeatureCount))]
            : [.. Weights.OfFeatures.Select((_, feature) => Table[1 << feature] + (0.1 / measure.FeatureCount))];

    private static RowMatrix<float> Merge(RowMatrix<float> rows, int size, Func<float, float, float> extreme)
    {
        var merged = new RowMatrix<float>((rows.Rows + size - 1) / size, rows.Columns);
        for (int row = 0; row < rows.Rows; row++)
        {
            var target = merged[row / size];
            for (int column = 0; column < rows.Columns; column++)
            {
                target[column] = row % size == 0 ? rows[row, column] : extreme(target[column], rows[row, column]);
            }
        }

        return merged;
    }
}

/// <summary>The bounding boxes of one level.</summary>
/// <param name="Low">For each eight boxes, one vector of lower ends for each feature.</param>
internal sealed record BoxLevel(int Count, RowMatrix<Vector256<float>> Low, RowMatrix<Vector256<float>> High);

/// <summary>The weights of a lower bound on a Choquet integral that needs no sort, for a measure scaled to weigh 1.</summary>
/// <remarks>
/// The integral is linear in the measure. So any set function below the measure gives a lower bound, and this one is additive
/// but for one constant on the single features and another on the larger sets. Those are mostly negative: γ is near 0 on small
/// sets, which would hold purely additive weights down to a quarter of the total.
/// </remarks>
/// <param name="OfFeatures">The weight of each feature's gap.</param>
/// <param name="OfLargest">What the largest gap weighs besides.</param>
/// <param name="OfSecond">What the second largest gap weighs besides.</param>
internal sealed record BoundWeights(float[] OfFeatures, float OfLargest = 0, float OfSecond = 0)
{
    // The terms of a bound partly cancel, so their rounding in floats is allowed for as a share of the largest gap.
    private const double Rounding = 2e-5;

    // The additive part is the Shapley values times one of these.
    private static readonly double[] Scales = [0, 0.25, 0.5, 0.625, 0.75, 0.875, 1, 1.125];

    public static BoundWeights Of(MonotoneMeasure measure)
    {
        if (measure is not TableMeasure table)
        {
            return new([.. measure.AdditiveMinorant(ofDual: false).Select(weight => (float)(weight / measure.Total))]);
        }

        double[] shares = [.. ShapleyIndices.FromTable(table.Values).Select(value => Math.Max(0, value / table.Total))];
        double[] sums = new double[table.Values.Length];
        for (int mask = 1; mask < sums.Length; mask++)
        {
            sums[mask] = sums[mask & (mask - 1)] + shares[int.TrailingZeroCount(mask)];
        }

        return Scales.Select(scale => Below(table, shares, sums, scale)).MaxBy(weights => weights.TypicalBound())!;
    }

    /// <summary>The highest constants that keep the scaled shares, whose sums on all sets are given, below the measure.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static BoundWeights Below(TableMeasure table, double[] shares, double[] sums, double scale)
    {
        double unit = 1 / table.Total;
        double onSingles = 1;
        double onLarger = 1;
        for (int mask = 1; mask < sums.Length; mask++)
        {
            double room = (table.Values[mask] * unit) - (scale * sums[mask]);
            ref double least = ref BitOperations.IsPow2(mask) ? ref onSingles : ref onLarger;
            least = room < least ? room : least;
        }

        float[] ofFeatures = [.. shares.Select(share => (float)(scale * share))];
        return new(ofFeatures, (float)(onSingles - Rounding), (float)(onLarger - onSingles));
    }

    /// <summary>The mean bound for exponential gaps of mean 1, of which the largest averages the harmonic number.</summary>
    private double TypicalBound()
    {
        double largest = Enumerable.Range(1, OfFeatures.Length).Sum(place => 1.0 / place);
        return OfFeatures.Sum() + (OfLargest * largest) + (OfSecond * (largest - 1));
    }
}
