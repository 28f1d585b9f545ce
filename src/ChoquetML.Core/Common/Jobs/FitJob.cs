namespace ChoquetML.Core.Common.Jobs;

/// <summary>What every step of a self-tuning fit needs besides its data.</summary>
/// <param name="IsExact">Whether to do without samples and regions where memory allows.</param>
internal sealed record FitJob(Execution Execution, FitLog Log, int Seed, bool IsExact)
{
    /// <summary>Fewer rows than this hold too little evidence to repay long searches and large solves.</summary>
    public const int RowsOfLongTable = 6000;

    public AutoParts Omitted { get; init; }

    /// <summary>Whether the fit only serves to measure errors, so that its kernels may be learned in fewer steps.</summary>
    public bool IsRough { get; init; }

    public bool Has(AutoParts part) => !Omitted.HasFlag(part);

    /// <summary>The same job for a trial fit, whose decisions are nobody's concern.</summary>
    public FitJob Unlogged() => this with { Log = new FitLog(Execution.Serial) };

    /// <summary>Runs items side by side, gives them the threads that are left over, and reports each as it ends.</summary>
    public void ForEach<TWorker>(
        string stage,
        int count,
        int mostAtOnce,
        Func<Execution, TWorker> createWorker,
        Action<TWorker, int> body
    )
    {
        var outer = Execution with { Threads = Math.Min(Execution.Threads, Math.Min(count, mostAtOnce)) };
        var inner = Execution with { Threads = Execution.Threads / outer.Threads };
        int done = 0;
        Execution.Report(stage, 0);
        outer.For(
            count,
            () => createWorker(inner),
            (worker, item) =>
            {
                body(worker, item);
                Execution.Report(stage, Interlocked.Increment(ref done) / (double)count);
            }
        );
    }
}

/// <summary>The parts of the self-tuning method that the ablation study switches off, one at a time.</summary>
[Flags]
internal enum AutoParts
{
    None = 0,
    JointEffects = 1,
    LearnedGaps = 2,
    LearnedWeights = 4,
    Pairs = 8,
    Logarithm = 16,
    EqualRows = 32,
    Squares = 64,
    Subsets = 128,
}
