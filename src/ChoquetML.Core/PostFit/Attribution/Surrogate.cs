namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>Boosted trees fitted to one score of a model, and that score of each background row.</summary>
/// <param name="Bins">For each player, the bins of its first column.</param>
internal sealed record ScoreTrees(QuantileBins[] Bins, ObliviousTree[] Trees, float[] BackgroundScores)
{
    private const int FewestTrees = 64;
    private const int MostTrees = 4096;
    private const double RowsForEachTree = 150;

    /// <param name="slot">The place of the score.</param>
    /// <param name="columns">The first column of each player.</param>
    public static ScoreTrees Fit(ScoredRows sample, float[] backgroundScores, int slot, int[] columns, bool[] categorical)
    {
        double[] targets = Array.ConvertAll(sample.Scores.Column(slot), score => (double)score);
        var bins = Array.ConvertAll(columns, column =>
            QuantileBins.Fit(sample.Rows.Column(column), categorical[column], targets)
        );
        var booster = new ObliviousBooster(
            [.. columns.Zip(bins, (column, own) => Array.ConvertAll(sample.Rows.Column(column), own.Of))],
            targets
        );

        // Each of many classes has trees of its own, so it gets fewer.
        double affordable = sample.Rows.Rows / RowsForEachTree / Math.Sqrt(Math.Max(1, sample.Scores.Columns - 1));
        var trees = Enumerable.Range(0, Math.Max(FewestTrees, (int)affordable)).Select(_ => booster.Next());
        return new(bins, [.. trees], backgroundScores);
    }

    public static ScoreTrees Read(ModelReader reader, int players, int backgroundRows) =>
        new(
            [.. Enumerable.Range(0, players).Select(_ => QuantileBins.Read(reader))],
            reader.List("trees", MostTrees, () => ObliviousTree.Read(reader, players)),
            reader.Array("background scores", backgroundRows, float.MinValue, float.MaxValue)
        );

    public void Write(ModelWriter writer)
    {
        Array.ForEach(Bins, bins => bins.Write(writer));
        writer.List(Trees, tree => tree.Write(writer));
        writer.Array<float>(BackgroundScores);
    }
}

/// <summary>
/// A surrogate model: <see cref="ScoreTrees"/> made ready to give Shapley values. To the trees, a row is its leaf in each of them.
/// Immutable.
/// </summary>
internal sealed class Surrogate
{
    private readonly QuantileBins[] _bins;
    private readonly ObliviousTree[] _trees;
    private readonly float[] _leafValues;
    private readonly RowMatrix<double>[] _shapleyValues;
    private readonly byte[][] _leavesOfStarts;
    private readonly (int Tree, int Bits)[][] _testsOfPlayer;

    /// <param name="background">The rows that queries are compared with.</param>
    /// <param name="slot">The place of the score.</param>
    public Surrogate(ScoreTrees fitted, RowMatrix<float> background, int slot, Players players)
    {
        (_bins, _trees, StartScores) = fitted;
        Slot = slot;
        Players = players;
        Columns = players.FirstColumns();
        Starts = background;
        StartOrder = Background.ScatteredOrder(Starts.Rows);
        BaseScore = StartScores.Average(score => (double)score);
        _leafValues = [.. _trees.SelectMany(tree => tree.Values)];
        _leavesOfStarts = [.. Enumerable.Range(0, Starts.Rows).Select(row => LeavesOf(Starts[row]))];
        MeanSquaredMiss = _leavesOfStarts.Zip(StartScores, (leaves, score) => score - SumAt(leaves)).PopulationVariance();
        _shapleyValues = [.. _trees.Select((tree, place) => tree.ShapleyValues(SharesOfStarts(place)))];
        var tests = _trees
            .SelectMany((tree, place) => tree.Members.Select(member => (member.Player, Test: (place, member.Bits))))
            .ToLookup(each => each.Player, each => each.Test);
        _testsOfPlayer = [.. Columns.Select((_, player) => tests[player].ToArray())];
    }

    public int Slot { get; }

    public Players Players { get; }

    /// <summary>The first column of each player.</summary>
    public int[] Columns { get; }

    /// <summary>The background rows, from which walks start.</summary>
    public RowMatrix<float> Starts { get; }

    /// <summary>The model's own score of each.</summary>
    public float[] StartScores { get; }

    /// <summary>The order in which to take them.</summary>
    public int[] StartOrder { get; }

    public double BaseScore { get; }

    /// <summary>How far the trees miss those scores, but for a constant.</summary>
    public double MeanSquaredMiss { get; }

    public byte[] LeavesOf(ReadOnlySpan<float> row)
    {
        byte[] bins = new byte[Columns.Length];
        for (int player = 0; player < bins.Length; player++)
        {
            bins[player] = _bins[player].Of(row[Columns[player]]);
        }

        return Array.ConvertAll(_trees, tree => tree.LeafOf(bins));
    }

    /// <summary>Each player's Shapley value against all of the background.</summary>
    public double[] ExactShapleyValues(byte[] query)
    {
        double[] attributions = new double[Columns.Length];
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

    private void AddHalfMarginals(int start, int[] order, byte[] query, Span<double> steps)
    {
        Span<byte> row = stackalloc byte[query.Length];
        _leavesOfStarts[start].CopyTo(row);
        float[] values = _leafValues;
        foreach (int player in order)
        {
            double step = 0;
            foreach (var (tree, bits) in _testsOfPlayer[player])
            {
                int leaf = row[tree];
                int next = leaf ^ ((leaf ^ query[tree]) & bits);
                step += values[(tree * ObliviousTree.Leaves) + next] - values[(tree * ObliviousTree.Leaves) + leaf];
                row[tree] = (byte)next;
            }

            steps[player] += step / 2;
        }
    }

    private double SumAt(byte[] leaves)
    {
        double sum = 0;
        for (int tree = 0; tree < leaves.Length; tree++)
        {
            sum += _leafValues[(tree * ObliviousTree.Leaves) + leaves[tree]];
        }

        return sum;
    }

    private double[] SharesOfStarts(int tree)
    {
        double[] shares = new double[ObliviousTree.Leaves];
        foreach (byte[] leaves in _leavesOfStarts)
        {
            shares[leaves[tree]] += 1.0 / _leavesOfStarts.Length;
        }

        return shares;
    }
}
