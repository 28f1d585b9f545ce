namespace ChoquetML.Core.PostFit.Groups;

/// <summary>A column whose equal values may mark rows that belong together, such as one customer's.</summary>
/// <param name="Groups">Each training row's group, numbered from 0.</param>
/// <param name="Features">The features that are made of the column; none if it is the id or is left out.</param>
/// <param name="IsId">Whether its role or its name says that it tells people or things apart.</param>
internal sealed record GroupColumn(string Name, int[] Groups, int[] Features, bool IsId)
{
    // With fewer values, a column is a plain category, and no new ones are to be expected.
    private const int FewestGroups = 20;
    private const int FewestGroupsOfId = 5;
    private const double MostShare = 0.25;

    public Grouping Members => field ??= new(Groups, Groups.Max() + 1);

    /// <summary>How many of its values are shared by a group.</summary>
    public int GroupCount => Enumerable.Range(0, Members.Count).Count(IsGroup);

    /// <summary>Whether it has many groups, and most rows are in one.</summary>
    public bool Repeats => GroupCount >= (IsId ? FewestGroupsOfId : FewestGroups) && 2 * Groups.Count(IsGroup) >= Groups.Length;

    /// <summary>A value that very many rows have, such as "none", does not tie them together.</summary>
    public bool IsGroup(int value) => Members.Size(value) > 1 && Members.Size(value) <= MostShare * Groups.Length;
}

/// <summary>
/// Finds the column whose rows belong together, by holding leave-one-group-out against leave-one-out. A few neighbours stand in for
/// the model, which could not leave a group out without a new fit.
/// </summary>
internal static class GroupSearch
{
    private const double Budget = 1e8;
    private const int FewestRows = 100;
    private const int MostRows = 300;
    private const int Neighbors = 3;
    private const double LeastStandardErrors = 3;

    // Errors that are this much larger leave 85% in an interval for 90%.
    private const double LeastRatio = 1.15;

    // A new value of a feature widens the interval anyway, so it takes more to be worth a second fit.
    private const double LeastRatioOfFeature = 1.5;

    /// <summary>Of nested columns the finest is taken, since a new county has only new towns.</summary>
    public static GroupColumn? Find(IFittedModel model, IEnumerable<GroupColumn> candidates, Execution execution) =>
        candidates
            .Where(column => column.Repeats)
            .OrderByDescending(column => column.GroupCount)
            .FirstOrDefault(column => Matters(model.StandIn, column, execution));

    private static bool Matters(IFittedModel model, GroupColumn column, Execution execution)
    {
        var (training, groups) = (model.Training, column.Groups);
        var outcomes = training.Outcomes;

        // A column that is only the class under another name has no groups.
        var isShared = Sorting
            .Identity(training.Count)
            .GroupBy(outcomes.ClassOf)
            .ToDictionary(rows => rows.Key, rows => rows.Any(row => groups[row] != groups[rows.First()]));
        int[] rows =
        [
            .. Sorting
                .Shuffled(training.Count, new Random(0))
                .Where(row => column.IsGroup(groups[row]) && isShared[outcomes.ClassOf(row)])
                .Take(QueryCosts.Afford(Budget, 2 * model.Costs.Search, FewestRows, MostRows)),
        ];
        var errors = new (double Alone, double WithGroup)[rows.Length];
        execution.For(rows.Length, place =>
        {
            int row = rows[place];
            bool Differs(int other) => !training.Values[other].SequenceEqual(training.Values[row]);
            errors[place] = (
                ErrorOf(model, row, [.. training.Values[row]], Differs),
                ErrorOf(model, row, training.Blanked(row, column.Features), other =>
                    groups[other] != groups[row] && Differs(other)
                )
            );
        });
        errors = Array.FindAll(errors, pair => double.IsFinite(pair.Alone + pair.WithGroup));
        var (rise, deviation) = errors.Select(pair => pair.WithGroup - pair.Alone).MeanStandardDeviation();
        double ratio = 1 + (rise / errors.Select(pair => pair.Alone).Mean());
        return ratio > (column.Features.Length > 0 ? LeastRatioOfFeature : LeastRatio)
            && rise > LeastStandardErrors * deviation / Math.Sqrt(errors.Length);
    }

    /// <summary>The absolute error of the nearest rows that stay, weighted by the inverse of their rank. NaN if none does.</summary>
    private static double ErrorOf(IFittedModel model, int row, float[] query, Func<int, bool> stays)
    {
        var outcomes = model.Training.Outcomes;
        double MissOf(int other) =>
            outcomes.Task is Regression ? outcomes.Values[other] - outcomes.Values[row]
            : outcomes.ClassOf(other) == outcomes.ClassOf(row) ? 0
            : 1;

        var nearest = model.TrainingSearch.Search(model.Distance.PointOf(query), Neighbors, TieRule.First, stays);
        double[] weights = [.. nearest.Select((_, rank) => 1.0 / (1 + rank))];
        return Math.Abs(Vectors.Dot(weights, [.. nearest.Select(near => MissOf(near.Row))])) / weights.Sum();
    }
}
