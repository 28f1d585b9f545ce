namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>
/// Chebyshev γ of classes with every value rounded to a byte, so that a vector holds 32 anchors instead of 8. The roundings of
/// many anchors average out, which leaves it close enough to rank rows by.
/// </summary>
internal sealed class RoundedMeasure : MonotoneMeasure
{
    // The mean distance to the nearest rival must be this many steps of a byte.
    private const double FewestSteps = 8;

    // The largest sets that each estimate tries with all rivals.
    private const int DepthOfFew = 4;
    private const int ShallowDepth = 3;
    private const int DeepDepth = 12;

    private const int FewBlocks = 6;
    private const int BlocksForEachOfFew = 3;

    private readonly RoundedBlock[] _blocks;

    private RoundedMeasure(RoundedBlock[] blocks, int features)
        : base(features)
    {
        _blocks = blocks;
        Total = Evaluate(FeatureSet.All(features));
    }

    public override double Total { get; }

    internal override double ChainCost => FeatureCount * _blocks.Sum(block => block.CostOfFeature);

    public static bool Suits(Dependency dependency) =>
        dependency is { IsChebyshev: true, System.HasTargets: false, Kind.WorstRow: false };

    /// <summary>With all rows as anchors. Each class fills whole vectors, so small classes cost far more than their rows.</summary>
    public static double ChainCostOf(DecisionSystem system)
    {
        int[] sizes = [.. system.Classes.GroupBy(label => label).Select(rows => rows.Count())];
        static double Eights(int rows) => Math.Ceiling((double)rows / RoundedBlock.RivalsAtOnce);
        double all = sizes.Sum(Eights);
        double steps = sizes.Sum(rows => Math.Ceiling((double)rows / RoundedBlock.Anchors) * (all - Eights(rows)));
        return system.Features * steps * RoundedBlock.CostOfStep;
    }

    /// <summary>Null unless the measure is γ of classes, and bytes are fine enough for its rows.</summary>
    public static RoundedMeasure? Of(OnDemandMeasure measure)
    {
        var (system, anchors, _) = measure.Dependency;
        if (!Suits(measure.Dependency))
        {
            return null;
        }

        float[][] columns = [.. Enumerable.Range(0, system.Features).Select(feature => system.Values.Column(feature))];
        bool IsCategory(int feature) => float.IsFinite(system.Caps[feature]);
        double RangeOf(float[] column, int feature) =>
            IsCategory(feature) ? system.Caps[feature] : (double)column.Max() - column.Min();
        double step = columns.Select(RangeOf).Max() / byte.MaxValue;
        var values = new RowMatrix<byte>(system.Rows, system.Features);
        for (int feature = 0; feature < columns.Length; feature++)
        {
            double low = columns[feature].Min();
            double own = IsCategory(feature) ? system.Caps[feature] : step;
            if (Math.Round((columns[feature].Max() - low) / own) > byte.MaxValue)
            {
                return null;
            }

            for (int row = 0; row < system.Rows; row++)
            {
                values[row, feature] = (byte)Math.Round((columns[feature][row] - low) / own);
            }
        }

        byte[] caps = [.. system.Caps.Select(cap => float.IsFinite(cap) ? (byte)Math.Max(1, Math.Round(cap / step)) : default)];
        bool isFineEnough = measure.Total * system.Unit / anchors.Weights.Sum() >= FewestSteps * step;
        var rounded = isFineEnough ? new RoundedMeasure(BlocksOf(measure.Dependency, values, caps), system.Features) : null;
        return rounded is { Total: > 0 } ? rounded : null;
    }

    /// <summary>
    /// Ever closer mixtures with the dual, each weighing 1: of a few anchors, with large sets estimated from close rivals; the
    /// same of all anchors, with fewer and fewer sets estimated; and this measure's own.
    /// </summary>
    public IEnumerable<MeasurePart> Mixtures(double alpha)
    {
        MeasurePart Quick(RoundedBlock[] blocks, int depth) => new(new RoundedMixture(blocks, FeatureCount, depth, alpha), 1, 0);

        int few = Math.Min(FewBlocks, _blocks.Length / BlocksForEachOfFew);
        if (few > 1)
        {
            var spaced = Enumerable.Range(0, few).Select(place => _blocks[((2 * place) + 1) * _blocks.Length / (2 * few)]);
            yield return Quick([.. spaced], DepthOfFew);
        }

        yield return Quick(_blocks, ShallowDepth);
        yield return Quick(_blocks, DeepDepth);
        yield return MeasurePart.Normalized(this, alpha);
    }

    internal override double Evaluate(FeatureSet features)
    {
        double[] values = new double[features.Count + 1];
        EvaluateChain([.. features], values.AsSpan(1), ChainBound.Exact);
        return values[^1];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        using var chain = new RoundedChain(order.Length);
        foreach (var block in _blocks)
        {
            block.ScanAll(order, chain.Nearest);
            chain.Close(block);
        }

        for (int i = 0; i < order.Length; i++)
        {
            values[i] = chain.SumAt(i);
        }
    }

    private static RoundedBlock[] BlocksOf(Dependency dependency, RowMatrix<byte> values, byte[] caps)
    {
        var (system, anchors, _) = dependency;

        // In a random order, any block is a fair sample of its class.
        int[] order = Sorting.Shuffled(system.Rows, new Random(0));
        double heaviest = anchors.Weights.Max();
        var rowsOf = Enumerable.Range(0, system.Rows).ToLookup(row => system.Classes[row]);
        var spreadOf = rowsOf.ToDictionary(
            rows => rows.Key,
            rows => rows.Chunk(RoundedBlock.RivalsAtOnce).Select(eight => RoundedBlock.Spread(values, eight)).ToArray()
        );
        var weighted = anchors.Rows.Zip(anchors.Weights, (row, weight) => (Row: row, Weight: (float)(weight / heaviest)));
        return
        [
            .. from own in weighted.OrderBy(anchor => order[anchor.Row]).GroupBy(anchor => system.Classes[anchor.Row])
            let rivals = rowsOf.Where(rows => rows.Key != own.Key).SelectMany(rows => rows).ToArray()
            let spread = spreadOf.Where(rows => rows.Key != own.Key).SelectMany(rows => rows.Value).ToArray()
            from block in own.Chunk(RoundedBlock.Anchors)
            select new RoundedBlock(values, caps, block, rivals, spread),
        ];
    }
}

/// <summary>For each prefix of some features, the distances to the nearest rivals, summed block by block.</summary>
internal readonly ref struct RoundedChain
{
    private readonly Rented<Vector256<byte>> _nearest;
    private readonly Rented<Vector256<float>> _sums;

    public RoundedChain(int features)
    {
        _nearest = new(features);
        _sums = new(features);
        _nearest.Span.Fill(Vector256<byte>.AllBitsSet);
        _sums.Span.Clear();
    }

    /// <summary>The distances of one block's anchors, for its scans to lower.</summary>
    public Span<Vector256<byte>> Nearest => _nearest.Span;

    /// <summary>Adds the block's weighted distances to the sums, and makes room for the next block's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Close(RoundedBlock block)
    {
        var nearest = _nearest.Span;
        var sums = _sums.Span[..nearest.Length];
        var (first, second, third, fourth) = (block.Weights[0], block.Weights[1], block.Weights[2], block.Weights[3]);
        for (int i = 0; i < nearest.Length; i++)
        {
            sums[i] +=
                Weighted(Vector256.WidenLower(nearest[i]), first, second)
                + Weighted(Vector256.WidenUpper(nearest[i]), third, fourth);
            nearest[i] = Vector256<byte>.AllBitsSet;
        }
    }

    /// <summary>The sum on the prefix that ends at some place. The order of its terms is the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SumAt(int place)
    {
        var fours = _sums.Span[place].GetLower() + _sums.Span[place].GetUpper();
        return (fours[0] + fours[1]) + (fours[2] + fours[3]);
    }

    public void Dispose()
    {
        _nearest.Dispose();
        _sums.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Weighted(
        Vector256<ushort> values,
        Vector256<float> lowerWeights,
        Vector256<float> upperWeights
    ) =>
        (Vector256.ConvertToSingle(Vector256.WidenLower(values).AsInt32()) * lowerWeights)
        + (Vector256.ConvertToSingle(Vector256.WidenUpper(values).AsInt32()) * upperWeights);
}

/// <summary>A quick estimate of a <see cref="RoundedMeasure"/> mixed with its dual, weighing 1.</summary>
/// <remarks>
/// In a distance, the measure's small sets weigh the largest gaps, and need all rivals. Its large sets make do with the close
/// rivals, and so does all of the dual, whose small complements weigh the smallest gaps.
/// </remarks>
/// <param name="depth">The size of the largest set that is tried with all rivals.</param>
internal sealed class RoundedMixture(RoundedBlock[] blocks, int features, int depth, double alpha) : MonotoneMeasure(features)
{
    public override double Total => 1;

    internal override double ChainCost =>
        blocks.Sum(block =>
            (Math.Min(depth, FeatureCount) * block.CostOfFeature) + (2 * FeatureCount * block.CloseCostOfFeature)
        );

    internal override double Evaluate(FeatureSet features)
    {
        double[] values = new double[FeatureCount + 1];
        EvaluateChain([.. features, .. features.Complement(FeatureCount)], values.AsSpan(1), ChainBound.Exact);
        return values[features.Count];
    }

    /// <summary>The general sum without the sets that only gaps of 0 would weigh, which are most sets if rows are sparse.</summary>
    internal override double Integrate(ReadOnlySpan<double> values, ChainBound bound = default) =>
        IntegrateLargest(values, FeatureCount - values.Count(0.0), bound);

    /// <summary>Weighs only as many sets as <paramref name="values"/> holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override void EvaluateChain(ReadOnlySpan<int> order, Span<double> values, ChainBound bound)
    {
        // The complements of a chain are the chain of the reversed order.
        using var reversed = new Rented<int>(order.Length);
        order.CopyTo(reversed.Span);
        reversed.Span.Reverse();
        using var sets = new RoundedChain(values.Length);
        using var complements = new RoundedChain(order.Length);
        foreach (var block in blocks)
        {
            block.ScanAll(order[..Math.Min(depth, values.Length)], sets.Nearest);
            block.ScanClose(order[..values.Length], sets.Nearest, reversed.Span, complements.Nearest);
            sets.Close(block);
            complements.Close(block);
        }

        int last = order.Length - 1;
        double total = complements.SumAt(last);
        var (ownFactor, dualFactor) = (Share(1 - alpha, total), Share(alpha, total));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = i == last ? 1 : (ownFactor * sets.SumAt(i)) + alpha - (dualFactor * complements.SumAt(last - 1 - i));
        }
    }

    // A few anchors may all have a rival that equals them.
    private static double Share(double weight, double total) => total > 0 ? weight / total : 0;
}
