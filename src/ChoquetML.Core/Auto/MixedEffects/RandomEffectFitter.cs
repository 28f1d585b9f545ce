namespace ChoquetML.Core.Auto.MixedEffects;

/// <summary>Random effects, and each row's whole fit had that row been left out.</summary>
internal sealed record FittedRandomEffects(RandomEffects Effects, double[] LeftOut);

/// <summary>
/// Forward selection and backfitting of one output's random effects, on top of what other terms predict. A block is kept only if it
/// predicts held-out rows better, so random ids and idle words cost nothing.
/// </summary>
/// <param name="fit">The output, with the other terms as offsets.</param>
internal sealed class RandomEffectFitter(SparseDesign design, CrossFittedRegression fit, Execution execution)
{
    private const double FirstVarianceOfCategories = 0.1;
    private const double FirstVarianceOfSlots = 0.5;
    private const double VarianceOfConstant = 1;

    // As logarithms of likelihood ratios. A subset has been penalised in the search already.
    private const double LeastGainOfFeature = 1.5;
    private const double LeastGainOfSubset = 0;

    private const int SweepsOfFeature = 4;
    private const int BackfittingSweeps = 4;
    private const int MostRounds = 25;

    // A table that has had one subset is likely to have more, so the search gives up later.
    private const int IdleRoundsAtFirst = 2;
    private const int IdleRoundsAfterGrowth = 4;

    private readonly List<(Partition[] Partitions, long[] Keys, VarianceComponent Block)> _cells = [];
    private readonly List<(int Vector, VarianceComponent Block)> _vectors = [];

    private List<VarianceComponent> Blocks =>
        [.. _cells.Select(cells => cells.Block), .. _vectors.Select(vector => vector.Block)];

    /// <summary>Tries each of some categorical features alone, and each vector feature.</summary>
    public void AddMainEffects(IEnumerable<Partition> categories)
    {
        // The empty subset is a constant. Shrunken effects shift the mean of a logistic model.
        TryAdd([], VarianceOfConstant, sweeps: 1, leastGain: double.NegativeInfinity);
        foreach (var category in categories)
        {
            TryAdd([category], FirstVarianceOfCategories, SweepsOfFeature, LeastGainOfFeature);
        }

        for (int vector = 0; vector < design.Vectors.Length; vector++)
        {
            var block = new VarianceComponent(design.Vectors[vector], FirstVarianceOfSlots);
            if (ImprovesFit(block, SweepsOfFeature, LeastGainOfFeature))
            {
                _vectors.Add((vector, block));
            }
        }

        Backfit(Blocks.Count > 1 ? BackfittingSweeps : 0);
    }

    /// <summary>Adds subsets of these partitions for as long as the residuals give evidence of any.</summary>
    public void AddSubsets(Partition[] partitions)
    {
        if (partitions.Length == 0)
        {
            return;
        }

        var search = new SubsetSearch(partitions, design.Sample.Take(design.Searched), design.Seed);
        int patience = design.Sample.Count < FitJob.RowsOfLongTable ? 1 : IdleRoundsAtFirst;
        for (int round = 0; round < MostRounds && patience > 0; round++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            bool hasGrown = false;
            search.SetResiduals(fit.ScoresOf(design.Searched));
            foreach (int[] proposal in search.Propose())
            {
                var (members, evidence, variance) = search.Assess(proposal);
                if (evidence > 0)
                {
                    bool isKept = TryAdd(Rows.Take(partitions, members), variance, sweeps: 1, LeastGainOfSubset);
                    search.Record(members, isKept);
                    hasGrown |= isKept;
                    search.SetResiduals(fit.ScoresOf(design.Searched));
                }
            }

            patience = hasGrown ? IdleRoundsAfterGrowth : patience - 1;
            Backfit(hasGrown ? 1 : 0);
        }
    }

    public FittedRandomEffects Finish()
    {
        if (_vectors.Count == 0 && _cells.TrueForAll(cells => cells.Partitions.Length == 0))
        {
            return new FittedRandomEffects(RandomEffects.None, fit.Offsets);
        }

        Backfit(BackfittingSweeps);
        var cellEffects = _cells
            .Where(cells => cells.Keys.Length > 0)
            .Select(cells => new CellEffect(cells.Partitions, cells.Block.Variance, cells.Keys, cells.Block.Final()));
        var vectorEffects = _vectors.Select(own => new VectorEffect(own.Vector, own.Block.Variance, own.Block.Final()));
        return new FittedRandomEffects(new RandomEffects([.. cellEffects], [.. vectorEffects]), fit.HeldOutFits());
    }

    private void Backfit(int sweeps)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            foreach (var block in Blocks)
            {
                execution.Cancellation.ThrowIfCancellationRequested();
                fit.SweepAndTune(block);
            }
        }
    }

    private (Partition[] Partitions, long[] Keys, VarianceComponent Block) CellsOf(Partition[] partitions, double variance)
    {
        var (keys, rows) = CellEffect.CellsOf(partitions, design.Sample);
        return (partitions, keys, new VarianceComponent(SparseColumns.Of(rows), variance));
    }

    private bool TryAdd(Partition[] partitions, double variance, int sweeps, double leastGain)
    {
        var cells = CellsOf(partitions, variance);
        bool improves = ImprovesFit(cells.Block, sweeps, leastGain);
        if (improves)
        {
            _cells.Add(cells);
        }

        return improves;
    }

    /// <summary>Fits a block, and takes it out again unless it gains enough.</summary>
    private bool ImprovesFit(VarianceComponent block, int sweeps, double leastGain)
    {
        double before = fit.HeldOutLoss();
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            fit.SweepAndTune(block);
        }

        fit.Sweep(block);
        bool improves = before - fit.HeldOutLoss() > leastGain;
        if (!improves)
        {
            fit.Remove(block);
        }

        return improves;
    }
}
