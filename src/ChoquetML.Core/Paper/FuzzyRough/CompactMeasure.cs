namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>Approximates a costly measure by a distorted probability, fitted to random chains of it.</summary>
internal static class CompactMeasure
{
    public const int Chains = 300;

    private const int Knots = 257;

    public static DistortedMeasure Fit(MonotoneMeasure measure, int seed, Execution execution)
    {
        var random = new Random(seed);
        int count = measure.FeatureCount;
        int[][] orders = [.. Enumerable.Range(0, Chains).Select(_ => Sorting.Shuffled(count, random))];
        var chains = new RowMatrix<double>(Chains, count);
        execution.For(
            Chains,
            () => measure,
            (_, chain) => measure.EvaluateChain(orders[chain], chains[chain], ChainBound.Exact),
            (_, chain) => execution.Report(FitProgress.Measure, (chain + 1.0) / Chains)
        );

        double[] probabilities = Importance(orders, chains);
        double[] knots = new double[Knots];
        for (int chain = 0; chain < Chains; chain++)
        {
            AddCurve(orders[chain], chains[chain], probabilities, knots);
        }

        // Rounding must not make the distortion fall.
        for (int knot = 1; knot < Knots; knot++)
        {
            knots[knot] = Math.Max(knots[knot], knots[knot - 1]);
        }

        return new DistortedMeasure(probabilities, knots, 1);
    }

    /// <summary>
    /// Shapley values as shares. A gain depends far more on its place in the chain than on the feature, so each place's mean is
    /// taken out.
    /// </summary>
    private static double[] Importance(int[][] orders, RowMatrix<double> chains)
    {
        double[] values = new double[chains.Columns];
        for (int place = 0; place < chains.Columns; place++)
        {
            double GainIn(int chain) => chains[chain, place] - (place > 0 ? chains[chain, place - 1] : 0);
            double[] gains = [.. Enumerable.Range(0, Chains).Select(GainIn)];
            double mean = gains.Average();
            for (int chain = 0; chain < Chains; chain++)
            {
                values[orders[chain][place]] += (gains[chain] - mean) / Chains;
            }
        }

        double evenShare = chains[0, chains.Columns - 1] / chains.Columns;
        values = [.. values.Select(value => evenShare > 0 ? Math.Max(0, 1 + (value / evenShare)) : 1)];
        double sum = values.Sum();
        return [.. values.Select(value => value / sum)];
    }

    /// <summary>Adds the chain's weight as a function of its probability, read off at the knots.</summary>
    private static void AddCurve(int[] order, ReadOnlySpan<double> chain, double[] probabilities, double[] knots)
    {
        int place = 0;
        double before = 0;
        for (int knot = 1; knot < Knots; knot++)
        {
            double probability = knot / (Knots - 1.0);
            for (; place < order.Length && before + probabilities[order[place]] <= probability; place++)
            {
                before += probabilities[order[place]];
            }

            double lower = place > 0 ? chain[place - 1] : 0;
            double weight =
                place == order.Length
                    ? lower
                    : lower + ((chain[place] - lower) * (probability - before) / probabilities[order[place]]);
            knots[knot] += weight / Chains;
        }
    }
}
