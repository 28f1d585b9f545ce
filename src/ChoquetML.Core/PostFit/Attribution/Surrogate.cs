namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// A surrogate model: boosted trees fitted to one score of a model. They sum to the number, or to the log-odds of a class.
/// To the trees, a row is its leaf in each of them. Immutable.
/// </summary>
internal sealed class Surrogate
{
    private const int FewestTrees = 40;
    private const double RowsForEachTree = 200;

    private readonly int[] _columns;
    private readonly QuantileBins[] _bins;
    private readonly ObliviousTree[] _trees;
    private readonly double[] _leafValues;
    private readonly RowMatrix<double>[] _shapleyValues;
    private readonly (byte[] Leaves, double Sum)[] _starts;
    private readonly (int Tree, int Bits)[][] _testsOfPlayer;

    /// <param name="background">The rows that queries are compared with.</param>
    /// <param name="slot">The place of the score.</param>
    public Surrogate(ScoredRows sample, ScoredRows background, int slot, Players players, TrainingRows training)
    {
        Slot = slot;
        Players = players;
        Starts = background.Rows;
        StartScores = background.Scores.Column(slot);
        StartOrder = Background.ScatteredOrder(Starts.Rows);
        IsLogistic = training.Outcomes.Task is not Regression;

        double[] targets = Array.ConvertAll(sample.Scores.Column(slot), score => (double)score);
        _columns = players.FirstColumns();
        _bins = Array.ConvertAll(_columns, column => new QuantileBins(
            sample.Rows.Column(column),
            training.Categorical[column],
            targets
        ));
        var booster = new ObliviousBooster(
            [.. _columns.Zip(_bins, (column, bins) => Array.ConvertAll(sample.Rows.Column(column), bins.Of))],
            targets,
            IsLogistic
        );
        _trees = [.. Enumerable.Range(0, TreesFor(sample)).Select(_ => booster.Next())];
        _leafValues = [.. _trees.SelectMany(tree => tree.Values)];
        double SumAt(byte[] leaves) => booster.Intercept + _trees.Select((tree, place) => tree.Values[leaves[place]]).Sum();
        _starts =
        [
            .. Enumerable.Range(0, Starts.Rows).Select(row => LeavesOf(Starts[row])).Select(leaves => (leaves, SumAt(leaves))),
        ];
        _shapleyValues = IsLogistic ? [] : [.. _trees.Select((tree, place) => tree.ShapleyValues(SharesOfStarts(place)))];
        var tests = _trees
            .SelectMany((tree, place) => tree.Members.Select(member => (member.Player, Test: (place, member.Bits))))
            .ToLookup(each => each.Player, each => each.Test);
        _testsOfPlayer = [.. _columns.Select((_, player) => tests[player].ToArray())];
    }

    public int Slot { get; }

    public Players Players { get; }

    public bool IsLogistic { get; }

    /// <summary>The background rows, from which walks start.</summary>
    public RowMatrix<float> Starts { get; }

    /// <summary>The model's own score of each.</summary>
    public float[] StartScores { get; }

    /// <summary>The order in which to take them.</summary>
    public int[] StartOrder { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public byte[] LeavesOf(ReadOnlySpan<float> row)
    {
        byte[] bins = new byte[_columns.Length];
        for (int player = 0; player < bins.Length; player++)
        {
            bins[player] = _bins[player].Of(row[_columns[player]]);
        }

        return Array.ConvertAll(_trees, tree => tree.LeafOf(bins));
    }

    /// <summary>Each player's Shapley value against all of the background, unless the trees give log-odds.</summary>
    public double[] ExactShapleyValues(byte[] query)
    {
        double[] attributions = new double[_columns.Length];
        for (int tree = 0; tree < _trees.Length; tree++)
        {
            var members = _trees[tree].Members;
            for (int member = 0; member < members.Length; member++)
            {
                attributions[members[member].Player] += _shapleyValues[tree][query[tree], member];
            }
        }

        return attributions;
    }

    /// <summary>As <see cref="PermutationWalker.WriteMarginals"/>, for the surrogate's score.</summary>
    public void WriteMarginals(int start, int[] order, byte[] query, Span<double> steps)
    {
        steps.Clear();
        for (int direction = 0; direction < 2; direction++)
        {
            AddHalfMarginals(start, order, query, steps);
            Array.Reverse(order);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddHalfMarginals(int start, int[] order, byte[] query, Span<double> steps)
    {
        Span<byte> row = stackalloc byte[query.Length];
        _starts[start].Leaves.CopyTo(row);
        double[] values = _leafValues;
        double sum = _starts[start].Sum;
        double before = ObliviousBooster.ScoreOf(sum, IsLogistic);
        foreach (int player in order)
        {
            foreach (var (tree, bits) in _testsOfPlayer[player])
            {
                int leaf = row[tree];
                int next = leaf ^ ((leaf ^ query[tree]) & bits);
                sum += values[(tree * ObliviousBooster.Leaves) + next] - values[(tree * ObliviousBooster.Leaves) + leaf];
                row[tree] = (byte)next;
            }

            double after = ObliviousBooster.ScoreOf(sum, IsLogistic);
            steps[player] += (after - before) / 2;
            before = after;
        }
    }

    /// <summary>Each of many classes has trees of its own, so it gets fewer.</summary>
    private static int TreesFor(ScoredRows sample) =>
        Math.Max(FewestTrees, (int)(sample.Rows.Rows / RowsForEachTree / Math.Sqrt(Math.Max(1, sample.Scores.Columns - 1))));

    private double[] SharesOfStarts(int tree)
    {
        double[] shares = new double[ObliviousBooster.Leaves];
        foreach (var (leaves, _) in _starts)
        {
            shares[leaves[tree]] += 1.0 / _starts.Length;
        }

        return shares;
    }
}
