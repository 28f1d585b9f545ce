namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Chebyshev γ or δ on every prefix of a list of features, in one pass over the pairs of rows.</summary>
internal sealed class ChebyshevChains
{
    private readonly Dependency _dependency;
    private readonly AnchorBlock[] _blocks;
    private readonly RivalScan[] _sides;
    private readonly LukasiewiczRegion? _region;

    public ChebyshevChains(Dependency dependency)
    {
        var system = dependency.System;
        int[] order = Sorting.Identity(system.Rows);
        double[] equalImportance = [.. system.Caps.Select(_ => 1.0)];
        foreach (var (start, end) in system.Classes.Distinct().Select(system.ClassRange))
        {
            SpatialOrder.ArrangeInplace(system.Values, order.AsSpan(start..end), Lanes.Count, equalImportance);
        }

        var anchors = dependency.Anchors;
        var weightsOf = anchors.Rows.Zip(anchors.Weights).ToLookup(anchor => anchor.First, anchor => anchor.Second);
        var byClass = order.Where(weightsOf.Contains).GroupBy(row => system.Classes[row]);
        var eights = byClass.SelectMany(rows => rows.Chunk(Lanes.Count));
        _dependency = dependency;
        _blocks = [.. eights.Select(rows => BlockOf(system, rows, [.. rows.Select(row => weightsOf[row].Sum())]))];
        _sides = [.. Rivals.OfPositiveRegion(system).Select(rivals => new RivalScan(system, order, rivals, _blocks))];
        _region = system.CreateLukasiewiczRegion();
    }

    public static double Bytes(Dependency dependency) =>
        sizeof(float)
        * (double)dependency.Sides
        * dependency.System.Features
        * (dependency.System.Rows + ((RivalScan.CloseRivals + 1.0) * dependency.Anchors.Count));

    /// <summary>Sets <c>values[i]</c> to the measure of the first i + 1 features, or to a cheap upper bound on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(ReadOnlySpan<int> features, Span<double> values, bool upperBound)
    {
        using var nearest = new Rented<Vector256<float>>(2 * features.Length);
        using var laneTotals = new Rented<Vector256<double>>(2 * features.Length);
        var regions = nearest.Span[..features.Length];
        var totals = laneTotals.Span;
        bool worstRow = _dependency.Kind.WorstRow;
        totals.Fill(Vector256.Create(_dependency.Neutral));
        for (int block = 0; block < _blocks.Length; block++)
        {
            for (int side = 0; side < _sides.Length; side++)
            {
                var target = nearest.Span.Slice(side * features.Length, features.Length);
                if (upperBound)
                {
                    _sides[side].UpperBound(block, features, target);
                }
                else
                {
                    _sides[side].Exact(block, features, target);
                }
            }

            _region?.CombineInplace(Lanes.Floats(regions), Lanes.Floats(nearest.Span[features.Length..]));
            var lowerWeights = Vector256.Create(_blocks[block].Weights, 0);
            var upperWeights = Vector256.Create(_blocks[block].Weights, Lanes.Count / 2);
            for (int i = 0; i < regions.Length; i++)
            {
                Lanes.Accumulate(regions[i], lowerWeights, upperWeights, worstRow, ref totals[2 * i], ref totals[(2 * i) + 1]);
            }
        }

        for (int i = 0; i < features.Length; i++)
        {
            double total = _dependency.Neutral;
            foreach (double lane in MemoryMarshal.Cast<Vector256<double>, double>(totals.Slice(2 * i, 2)))
            {
                total = _dependency.Accumulate(total, lane, 1);
            }

            values[i] = total / _dependency.System.Unit;
        }
    }

    private static AnchorBlock BlockOf(DecisionSystem system, int[] anchors, double[] weights)
    {
        int spare = Lanes.Count - anchors.Length;
        int[] rows = [.. anchors, .. Enumerable.Repeat(anchors[0], spare)];
        Vector256<float> ValuesOf(int feature) => Vector256.Create(Array.ConvertAll(rows, row => system.Values[row, feature]));
        return new AnchorBlock(
            [.. Enumerable.Range(0, system.Features).Select(ValuesOf)],
            system.HasTargets ? (0, 0) : system.ClassRange(system.Classes[anchors[0]]),
            [.. weights, .. new double[spare]]
        );
    }
}
