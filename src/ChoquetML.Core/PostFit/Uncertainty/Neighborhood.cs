namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>The training rows around a query.</summary>
/// <param name="Rows">The nearest ones, nearest first. There is at least one.</param>
/// <param name="Closest">How many of them measure the query's k-distance.</param>
internal sealed record Neighborhood(Neighbor[] Rows, int Closest)
{
    /// <summary>The distance to the k-th nearest distinct row.</summary>
    public double KDistance => Rows[Closest - 1].Distance;

    public bool HasEqualRow { get; private init; } = Rows[0].Distance == 0;

    /// <summary>A query with a gap or a later date is not the training row that it is made to look like.</summary>
    public Neighborhood OfShiftedQuery() => this with { HasEqualRow = false };
}

/// <summary>Finds the surroundings of queries, and of training rows as if they were new. Thread-safe.</summary>
internal sealed class NeighborhoodFinder
{
    private const int Rows = 20;

    // To tell where a rare class lies, a neighbourhood must be wide enough to hold a few of its rows, as far as time allows.
    private const int RowsOfRarestClass = 5;
    private const int MostRows = 400;

    // Equal rows count once here, so that a table with every row twice does not make all new rows look remote.
    private const int ClosestPoints = 5;

    private readonly int _size;
    private readonly int[]? _groups;
    private readonly int _groupCount;

    /// <param name="reachesRareClasses">Whether to take more rows if a class is rare. That leaves the k-distance as it is.</param>
    public NeighborhoodFinder(IFittedModel model, bool reachesRareClasses = false)
    {
        _size = reachesRareClasses ? SizeForRarestClass(model.Training.Outcomes) : Rows;
        Model = model.StandIn;
        EqualRows = model.Training.Values.GroupEqualRows();
        int[]? groups = model.Training.Outcomes.Groups;
        _groups = groups is not null && Array.Exists(groups, group => group != groups[0]) ? groups : null;
        _groupCount = _groups?.Distinct().Count() ?? 0;
    }

    /// <summary>The model whose distance is used.</summary>
    public IFittedModel Model { get; }

    public Grouping EqualRows { get; }

    /// <summary>
    /// The share of the calibration rows to cover. A new group is one more among the groups, and with few of them that counts for
    /// more than one more row does (Lee, Barber and Willett, 2023). At most half of the misses are given up for it.
    /// </summary>
    public double LevelFor(double coverage) =>
        _groupCount == 0 ? coverage : Math.Min(coverage * (_groupCount + 1) / _groupCount, (1 + coverage) / 2);

    /// <summary>A number that only the rows of one group share. Without groups, each row is one.</summary>
    public int GroupOf(int row) => _groups?[row] ?? row;

    /// <summary>Accepts every row but one and its group.</summary>
    public Func<int, bool> Without(int row) => other => GroupOf(other) != GroupOf(row);

    /// <summary>Accepts every row but one, its group and its equals.</summary>
    public Func<int, bool> WithoutEquals(int row)
    {
        var stays = Without(row);
        return other => EqualRows.GroupOf[other] != EqualRows.GroupOf[row] && stays(other);
    }

    /// <summary>Whether a row has an equal outside its group.</summary>
    public bool HasEqualThatStays(int row)
    {
        foreach (int other in EqualRows[EqualRows.GroupOf[row]])
        {
            if (GroupOf(other) != GroupOf(row))
            {
                return true;
            }
        }

        return false;
    }

    public Neighborhood Of(ReadOnlySpan<float> query) =>
        From(Model.TrainingSearch.Search(Model.Distance.PointOf(query), _size, TieRule.All));

    /// <summary>For a training row that was put under a <see cref="Shift"/>. Null if no row stays.</summary>
    public Neighborhood? OfShifted(ReadOnlySpan<float> query, Func<int, bool> stays) =>
        Among(Model.Distance.PointOf(query), stays)?.OfShiftedQuery();

    /// <summary>Null if no row stays.</summary>
    public Neighborhood? OfRow(int row, Func<int, bool> stays) => Among(Model.TrainingSearch.PointOfRow(row), stays);

    /// <summary>What each feature adds to the distance of a point from its closest rows, on average.</summary>
    public double[] Contributions(ReadOnlySpan<double> point, Neighborhood around)
    {
        double[] mean = new double[Model.Training.Values.Columns];
        foreach (var neighbor in around.Rows[..around.Closest])
        {
            double[] own = Model.Distance.Contributions(point, Model.TrainingSearch.PointOfRow(neighbor.Row));
            Vectors.AddScaled(mean, 1.0 / around.Closest, own);
        }

        return mean;
    }

    private static int SizeForRarestClass(Outcomes outcomes)
    {
        int rarest = outcomes.Values.GroupBy(label => label).Min(rows => rows.Count());
        return (int)Math.Clamp((long)RowsOfRarestClass * outcomes.Count / rarest, Rows, MostRows);
    }

    private Neighborhood? Among(ReadOnlySpan<double> point, Func<int, bool> stays) =>
        Model.TrainingSearch.Search(point, _size, TieRule.All, stays) is [_, ..] rows ? From(rows) : null;

    private Neighborhood From(Neighbor[] rows)
    {
        var points = new HashSet<int>();
        int closest = 0;
        while (closest < Math.Min(Rows, rows.Length) && points.Count < ClosestPoints)
        {
            points.Add(EqualRows.GroupOf[rows[closest].Row]);
            closest++;
        }

        return new Neighborhood(rows, closest);
    }
}
