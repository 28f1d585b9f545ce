namespace ChoquetML.Core.Common.Folds;

/// <summary>Stratified folds, for users' cross-validation and for that inside a fit.</summary>
internal static class FoldAssignment
{
    private const int MostBandsForGroups = 10;

    /// <summary>The fold of each row. Folds differ by at most one row, in size and in the count of each label.</summary>
    public static int[] Assign<TLabel>(IReadOnlyList<TLabel> labels, int numberOfFolds, int seed)
    {
        RequireEnough(labels.Count, "rows", numberOfFolds);
        int[] folds = new int[labels.Count];
        int dealt = 0;
        foreach (int row in Sorting.Shuffled(labels.Count, new Random(seed)).GroupBy(row => labels[row]).SelectMany(rows => rows))
        {
            folds[row] = dealt % numberOfFolds;
            dealt++;
        }

        return folds;
    }

    /// <summary>With all rows of a group in one fold, and no fold empty. A row with null is a group of its own.</summary>
    public static int[] AssignByGroup<TLabel, TGroup>(
        IReadOnlyList<TLabel> labels,
        IReadOnlyList<TGroup> groups,
        int numberOfFolds,
        int seed
    )
    {
        var rowsOfGroup = GroupsOf(groups.Select(group => (object?)group));
        RequireEnough(rowsOfGroup.Count, "groups", numberOfFolds);

        // A tuple is never null, so missing labels count as one label.
        var balance = new FoldBalance(GroupsOf(labels.Select(label => (object)ValueTuple.Create(label))), numberOfFolds);
        int[] foldOfGroup = new int[rowsOfGroup.Count];

        // Large groups go first, so that small ones can even the folds out. Sizes within a factor of 2 stay shuffled.
        int[] shuffled = Sorting.Shuffled(rowsOfGroup.Count, new Random(seed));
        foreach (int group in shuffled.OrderByDescending(group => int.Log2(rowsOfGroup.Size(group))))
        {
            foldOfGroup[group] = balance.Place(rowsOfGroup[group]);
        }

        return Array.ConvertAll(rowsOfGroup.GroupOf, group => foldOfGroup[group]);
    }

    /// <summary>For a label that is an amount: each run of neighbouring values is dealt over the folds.</summary>
    public static int[] AssignByRank<TAmount>(
        IReadOnlyList<TAmount> amounts,
        IReadOnlyList<object?>? groups,
        int numberOfFolds,
        int seed
    )
    {
        Check.AtLeast(numberOfFolds, 2);
        if (groups is null)
        {
            return Assign(RunsOf(amounts, numberOfFolds), numberOfFolds, seed);
        }

        // Whole groups cannot even out short runs, so the amounts are cut into bands that hold a group for each fold.
        int bands = Math.Clamp(GroupsOf(groups).Count / numberOfFolds, 1, MostBandsForGroups);
        return AssignByGroup(RunsOf(amounts, (int)Math.Ceiling(amounts.Count / (double)bands)), groups, numberOfFolds, seed);
    }

    private static void RequireEnough(int count, string units, int numberOfFolds)
    {
        if (Check.AtLeast(numberOfFolds, 2) > count)
        {
            throw new ArgumentOutOfRangeException(
                nameof(numberOfFolds),
                Text.Of($"{count} {units} cannot fill {numberOfFolds} folds. Use fewer folds or more {units}.")
            );
        }
    }

    /// <summary>Cuts the rows, in the order of their amounts, into runs of one length.</summary>
    private static int[] RunsOf<TAmount>(IReadOnlyList<TAmount> amounts, int length)
    {
        int[] ascending = [.. Enumerable.Range(0, amounts.Count).OrderBy(row => amounts[row])];
        return Array.ConvertAll(Sorting.PlacesOf(ascending, amounts.Count), rank => rank / length);
    }

    private static Grouping GroupsOf(IEnumerable<object?> values)
    {
        var numbering = new GroupNumbering();
        int[] numbers = [.. values.Select(numbering.Of)];
        return new Grouping(numbers, numbering.Count);
    }
}

/// <summary>Fills folds with whole groups of rows, keeping the labels even.</summary>
internal sealed class FoldBalance(Grouping rowsOfLabel, int numberOfFolds)
{
    private readonly int[] _sizes = new int[numberOfFolds];
    private readonly Dictionary<(int Fold, int Label), int> _counts = [];

    /// <summary>Puts the rows in the fold that has the least share of their labels, or among equals in the smallest.</summary>
    public int Place(ReadOnlySpan<int> rows)
    {
        int[] labels = Array.ConvertAll(rows.ToArray(), row => rowsOfLabel.GroupOf[row]);
        int chosen = Enumerable.Range(0, numberOfFolds).MinBy(fold => (ShareOf(labels, fold), _sizes[fold]));
        _sizes[chosen] += labels.Length;
        foreach (int label in labels)
        {
            _counts[(chosen, label)] = _counts.GetValueOrDefault((chosen, label)) + 1;
        }

        return chosen;
    }

    private double ShareOf(int[] labels, int fold) =>
        labels.Sum(label => (double)_counts.GetValueOrDefault((fold, label)) / rowsOfLabel.Size(label));
}
