using ChoquetML.Core.Common.Tasks;
using ChoquetML.Core.Common.Votes;
using ChoquetML.Core.Paper.FuzzyRough;
using ChoquetML.Core.Paper.Neighbors;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>The training rows on which leave-one-out predictions are tried. Their neighbours come from all rows.</summary>
internal sealed class LeftOutSample
{
    private const int MostRows = 2000;
    private const int FewestRows = 200;
    private const int MostValues = 400_000;

    // Bounds the work when a great many distinct points tie.
    private const int VotersPerNeighbor = 4;

    private const int TrialsPerReport = 64;
    private const double BytesPerNeighbor = 64;

    private readonly FitContext _context;

    /// <summary>All rows if there are few; otherwise the same number of each class, as far as it has them.</summary>
    public LeftOutSample(FitContext context, int distinctFeatures)
    {
        _context = context;
        var outcomes = context.Outcomes;
        int affordable = Math.Clamp(MostValues / distinctFeatures, FewestRows, MostRows);
        int most = context.Settings.Computation switch
        {
            Computation.Exact => outcomes.Count,
            Computation.Approximate => Math.Min(affordable, DependencyPlan.QuickAnchors),
            _ => affordable,
        };
        Rows = most >= outcomes.Count ? Sorting.Identity(outcomes.Count) : TakeInTurns(outcomes, most, context.Settings.Seed);
        if (Rows.Length < outcomes.Count)
        {
            context.Log.Approximate($"Tuning tries {Rows.Length:N0} of the {outcomes.Count:N0} rows, each against all rows.");
        }
    }

    public int[] Rows { get; }

    /// <summary>The mean depth of the lists, from first to last voter: the scale on which distances matter.</summary>
    public static double Depth(LeftOutQuery[] trials)
    {
        double depth = trials.Average(trial => trial.Voters is [var first, ..] ? trial.Voters[^1].Distance - first.Distance : 0);
        return depth > 0 ? depth : 1;
    }

    /// <summary>Finds each tried row's k nearest other rows and their ties. There must be two rows or more.</summary>
    /// <param name="index">The training rows.</param>
    /// <param name="k">The number of neighbours.</param>
    /// <param name="balanced">Whether every class is to count alike, instead of as in the training data.</param>
    /// <param name="stage">What progress reports call this.</param>
    public LeftOutQuery[] Run(PointIndex index, int k, bool balanced, string stage)
    {
        var execution = _context.Execution;
        execution.RequireMemory(BytesPerNeighbor * Rows.Length * k, "Tuning on all rows");
        double[] weights = Weights(balanced);
        var others = new OtherRows(index, _context.Outcomes);
        var trials = new LeftOutQuery[Rows.Length];
        execution.For(
            Rows.Length,
            () => (Searcher: index.CreateSearcher(), Voters: new List<Voter>()),
            (worker, trial) =>
            {
                others.List(Rows[trial], k, worker.Searcher, worker.Voters);
                trials[trial] = new LeftOutQuery(Rows[trial], weights[trial], [.. worker.Voters.Take(VotersPerNeighbor * k)]);
                if (trial % TrialsPerReport == 0)
                {
                    execution.Report(stage, (double)trial / Rows.Length);
                }
            }
        );
        return trials;
    }

    /// <summary>The classes take turns to give a random row.</summary>
    private static int[] TakeInTurns(Outcomes outcomes, int count, int seed)
    {
        int[] shuffled = Sorting.Shuffled(outcomes.Count, new Random(seed));
        int[] taken = new int[outcomes.ClassCount];
        int[] turnOf = new int[outcomes.Count];
        foreach (int row in shuffled)
        {
            turnOf[row] = taken[outcomes.ClassOf(row)];
            taken[outcomes.ClassOf(row)]++;
        }

        return [.. shuffled.OrderBy(row => turnOf[row]).Take(count).Order()];
    }

    /// <summary>How much each trial counts, with a mean of 1.</summary>
    private double[] Weights(bool balanced)
    {
        double[] classWeights = balanced ? ClassBalance.WeightsInLoss(_context.Outcomes) : _context.Outcomes.ClassWeights();
        var tried = _context.Outcomes.TakeRows(Rows).Balanced();
        double[] weights = [.. tried.Weights.Select((weight, trial) => weight * classWeights[tried.ClassOf(trial)])];
        double mean = weights.Average();
        return [.. weights.Select(weight => weight / mean)];
    }
}
