namespace ChoquetML;

/// <summary>The training rows on which leave-one-out predictions are tried. Their neighbours come from all rows.</summary>
internal sealed class Trials
{
    private const int MostRows = 2000;
    private const int FewestRows = 200;
    private const int MostValues = 400_000;

    // Bounds the work when a great many distinct points tie.
    private const int VotersPerNeighbor = 4;

    private readonly FitContext _context;

    /// <summary>All rows if there are few; otherwise the same number of each class, as far as it has them.</summary>
    public Trials(FitContext context, int distinctFeatures)
    {
        _context = context;
        var (outcomes, settings) = (context.Outcomes, context.Settings);
        int most =
            settings.Computation == Computation.Exact
                ? outcomes.Count
                : Math.Clamp(MostValues / distinctFeatures, FewestRows, MostRows);
        most = settings.Computation == Computation.Approximate ? Math.Min(most, DependencyPlan.QuickAnchors) : most;
        int[] taken = new int[Math.Max(1, outcomes.ClassCount)];
        Rows =
            most >= outcomes.Count
                ? Sorting.Identity(outcomes.Count)
                :
                [
                    .. Sorting
                        .Shuffled(outcomes.Count, new Random(settings.Seed))
                        .Select(row => (Row: row, Turn: taken[outcomes.ClassOf(row)]++))
                        .ToArray()
                        .OrderBy(draw => draw.Turn)
                        .Take(most)
                        .Select(draw => draw.Row)
                        .Order(),
                ];
        ClassWeights = outcomes.ClassWeights();
        if (Rows.Length < outcomes.Count)
        {
            context.Approximate($"Tuning tries {Rows.Length:N0} of the {outcomes.Count:N0} rows, each against all rows.");
        }
    }

    public int[] Rows { get; }

    public double[] ClassWeights { get; }

    /// <summary>How much each trial counts, with a mean of 1: every class alike, or each as in the training data.</summary>
    public double[] Weights(bool balanced)
    {
        var tried = _context.Outcomes.TakeRows(Rows).Balanced();
        double[] weights =
        [
            .. tried.Weights.Select((weight, trial) => weight * (balanced ? 1 : ClassWeights[tried.ClassOf(trial)])),
        ];
        double mean = weights.Average();
        return [.. weights.Select(weight => weight / mean)];
    }

    /// <summary>A class's weight without the tried row; a class of that row alone keeps its weight.</summary>
    public double ClassWeightWithout(int row, int label)
    {
        double own = _context.Outcomes.Weights[row];
        return label == _context.Outcomes.ClassOf(row)
            ? Math.Max(ClassWeights[label] - own, Math.Min(own, 1))
            : ClassWeights[label];
    }

    /// <summary>
    /// For each trial, the voters of its k nearest other rows and their ties, nearest first. There must be two rows or more.
    /// </summary>
    public Voter[][] Neighbors(PointIndex index, int k, string stage)
    {
        var (outcomes, execution) = (_context.Outcomes, _context.Execution);
        execution.RequireMemory(64.0 * Rows.Length * k, "Tuning on all rows");
        var electorate = new Electorate(index.RowsOfPoint, outcomes);
        var lists = new Voter[Rows.Length][];
        execution.For(
            Rows.Length,
            () => (Searcher: index.CreateSearcher(), Voters: new List<Voter>()),
            (worker, trial) =>
            {
                int row = Rows[trial];
                worker.Searcher.Search(index.PointOfRow(row), k + 1);
                electorate.List(worker.Searcher.Found, worker.Voters);
                RemoveRow(worker.Voters, index.RowsOfPoint.GroupOf[row], row);
                lists[trial] = [.. worker.Voters.Take(VotersPerNeighbor * k)];
                if (trial % 64 == 0)
                {
                    execution.Report(stage, (double)trial / Rows.Length);
                }
            }
        );
        return lists;
    }

    /// <summary>The mean depth of the lists, from first to last voter: the scale on which distances matter.</summary>
    public static double Depth(Voter[][] lists) =>
        lists.Average(list => list.Length == 0 ? 0 : list[^1].Distance - list[0].Distance) is > 0 and var depth ? depth : 1;

    private void RemoveRow(List<Voter> voters, int point, int row)
    {
        var outcomes = _context.Outcomes;
        int place = voters.FindIndex(voter =>
            voter.Point == point && (outcomes.IsRegression || voter.Outcome == outcomes.Values[row])
        );
        if (place < 0)
        {
            return;
        }

        var twins = voters[place];
        double left = twins.Weight - outcomes.Weights[row];
        if (left <= 1e-9 * twins.Weight)
        {
            voters.RemoveAt(place);
            return;
        }

        double outcome = outcomes.IsRegression
            ? ((twins.Weight * twins.Outcome) - (outcomes.Weights[row] * outcomes.Values[row])) / left
            : twins.Outcome;
        voters[place] = twins with { Weight = left, Outcome = outcome };
    }
}
