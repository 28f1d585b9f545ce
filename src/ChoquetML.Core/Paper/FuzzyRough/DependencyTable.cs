namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>γ or δ on all subsets, as a table indexed by bit mask.</summary>
internal static class DependencyTable
{
    // Fixed, so that the sums are grouped alike for any number of threads.
    private const int MostBlocks = 256;
    private const int LeastAnchorsInBlock = 16;

    private const double BytesPerSubset = 48;
    private const double BytesPerSubsetAndThread = 32;

    private delegate void AnchorAdder(int anchor, double weight, double[] totals);

    public static double[] Compute(Dependency dependency, Execution execution)
    {
        int subsets = 1 << dependency.System.Features;
        return dependency.IsChebyshev
            ? OfChebyshev(dependency, Rivals.OfPositiveRegion(dependency.System), execution)
            : OverAnchors(dependency, () => new RegionByDefinition(dependency).AddAllSubsets, execution)[..subsets];
    }

    /// <summary>The weighted sum of the distances to the nearest row of the same class.</summary>
    public static double[] OfNearestFriends(Dependency dependency, Execution execution) =>
        OfChebyshev(dependency, [new Rivals(RivalKind.OwnClass)], execution);

    public static double Bytes(int features, Execution execution) =>
        Math.Pow(2, features) * (BytesPerSubset + (BytesPerSubsetAndThread * execution.Threads));

    private static double[] OfChebyshev(Dependency dependency, Rivals[] sides, Execution execution)
    {
        var system = dependency.System;
        var padded = WideRow.Pad(system.Values);
        var columns = Lanes.Interleave(system.Values, RivalSieve.ChunkVectors);
        var region = system.CreateLukasiewiczRegion();
        AnchorAdder CreateAdder()
        {
            NearestRivalTable[] tables = [.. sides.Select(rivals => new NearestRivalTable(system, padded, columns, rivals))];
            return (anchor, weight, totals) =>
            {
                Array.ForEach(tables, table => table.Fill(anchor));
                region?.CombineInplace(tables[0].Cells, tables[1].Cells);
                Accumulate(tables[0].Cells, weight, dependency.Kind.WorstRow, totals);
            };
        }

        double[] byLeftOut = OverAnchors(dependency, CreateAdder, execution);
        double[] table = new double[1 << system.Features];
        for (int mask = 1; mask < table.Length; mask++)
        {
            table[mask] = byLeftOut[table.Length - 1 - mask] / system.Unit;
        }

        return table;
    }

    private static double[] OverAnchors(Dependency dependency, Func<AnchorAdder> createAdder, Execution execution)
    {
        var anchors = dependency.Anchors;
        int blocks = Math.Clamp(anchors.Count / LeastAnchorsInBlock, 1, MostBlocks);
        double[] totals = new double[Math.Max(Lanes.Count, 1 << dependency.System.Features)];
        Array.Fill(totals, dependency.Neutral);
        execution.For(
            blocks,
            () => (Add: createAdder(), Totals: new double[totals.Length]),
            (worker, block) =>
            {
                Array.Fill(worker.Totals, dependency.Neutral);
                var (start, end) = Execution.Block(anchors.Count, blocks, block);
                for (int i = start; i < end; i++)
                {
                    execution.Cancellation.ThrowIfCancellationRequested();
                    worker.Add(anchors.Rows[i], anchors.Weights[i], worker.Totals);
                }
            },
            (worker, block) =>
            {
                for (int cell = 0; cell < totals.Length; cell++)
                {
                    totals[cell] = dependency.Accumulate(totals[cell], worker.Totals[cell], 1);
                }

                execution.Report(FitProgress.Measure, (block + 1.0) / blocks);
            }
        );
        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Accumulate(Span<float> cells, double weight, bool worstRow, double[] totals)
    {
        var source = Lanes.Vectors(cells);
        var target = MemoryMarshal.Cast<double, Vector256<double>>(totals.AsSpan());
        var weights = Vector256.Create(weight);
        for (int i = 0; i < source.Length; i++)
        {
            Lanes.Accumulate(source[i], weights, weights, worstRow, ref target[2 * i], ref target[(2 * i) + 1]);
        }
    }
}
