using ChoquetML.Core.Paper.FuzzyRough;
using ChoquetML.Core.Paper.Search;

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
        Rows = most >= outcomes.Count ? Sorting.Identity(outcomes.Count) : RoundRobin(outcomes, most, context.Settings.Seed);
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
    /// <param name="balanced">Whether every class is to count alike, instead of as in the training data.</param>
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
    private static int[] RoundRobin(Outcomes outcomes, int count, int seed)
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

/// <summary>Lists the voters of a training row as if the row, or its whole group, were not there.</summary>
internal sealed class OtherRows(PointIndex index, Outcomes outcomes)
{
    // A voter of which less than this share is left has only rounding left.
    private const double Rounding = 1e-9;

    private readonly PooledVoters _pooledVoters = new(index.RowsOfPoint, outcomes);

    /// <summary>The rows of each group at each point that has several rows.</summary>
    private readonly Dictionary<(int Point, int Group), int[]> _sharedPoints = outcomes.Groups is { } groups
        ? Enumerable
            .Range(0, outcomes.Count)
            .Where(row => index.RowsOfPoint.Size(index.RowsOfPoint.GroupOf[row]) > 1)
            .GroupBy(row => (index.RowsOfPoint.GroupOf[row], groups[row]))
            .ToDictionary(rows => rows.Key, rows => rows.ToArray())
        : [];

    public void List(int row, int k, Searcher searcher, List<Voter> voters)
    {
        if (outcomes.Groups is not { } groups)
        {
            searcher.Search(index.PointOfRow(row), k + 1);
            _pooledVoters.List(searcher.Found, voters);
            Remove([row], voters);
            return;
        }

        int group = groups[row];
        searcher.Found.CountedRows = point => RowsOutside(group, point);
        searcher.Search(index.PointOfRow(row), k);
        searcher.Found.CountedRows = null;
        _pooledVoters.List(searcher.Found, voters);
        foreach (var (point, _) in searcher.Found.Items)
        {
            foreach (var rows in _sharedPoints.GetValueOrDefault((point, group), []).GroupBy(outcomes.ClassOf))
            {
                Remove([.. rows], voters);
            }
        }
    }

    private int RowsOutside(int group, int point) =>
        index.RowsOfPoint[point] is [int only]
            ? (outcomes.Groups![only] == group ? 0 : 1)
            : index.RowsOfPoint.Size(point) - _sharedPoints.GetValueOrDefault((point, group), []).Length;

    /// <summary>Takes rows of one point and one class out of their voter.</summary>
    private void Remove(int[] rows, List<Voter> voters)
    {
        int point = index.RowsOfPoint.GroupOf[rows[0]];
        int label = outcomes.ClassOf(rows[0]);
        int place = voters.FindIndex(voter => voter.Point == point && outcomes.Task.ClassOf(voter.Outcome) == label);
        if (place < 0)
        {
            return;
        }

        var pooled = voters[place];
        double left = pooled.Weight - rows.Sum(row => outcomes.Weights[row]);
        if (left <= Rounding * pooled.Weight)
        {
            voters.RemoveAt(place);
            return;
        }

        double sumLeft = (pooled.Weight * pooled.Outcome) - rows.Sum(row => outcomes.Weights[row] * outcomes.Values[row]);
        voters[place] = pooled with { Weight = left, Outcome = outcomes.Task.Pooled(pooled.Outcome, sumLeft / left) };
    }
}
