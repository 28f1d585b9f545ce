using ChoquetML.Folds;

namespace ChoquetML;

/// <summary>Cross-validation folds in which every label is spread evenly.</summary>
public static class StratifiedFolds
{
    private const int MostBandsForGroups = 10;

    /// <summary>The fold of each row, from 0. Folds differ by at most one row, in size and in the count of each label.</summary>
    /// <param name="labels">Each row's label.</param>
    /// <param name="numberOfFolds">At least 2, and at most the number of rows.</param>
    /// <param name="seed">Seeds the shuffle.</param>
    public static int[] Assign<TLabel>(IReadOnlyList<TLabel> labels, int numberOfFolds = 5, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(labels);
        if (Check.AtLeast(numberOfFolds, 2) > labels.Count)
        {
            throw new ArgumentOutOfRangeException(
                nameof(numberOfFolds),
                Text.Of($"{labels.Count} rows cannot fill {numberOfFolds} folds. Use fewer folds or more rows.")
            );
        }

        int[] folds = new int[labels.Count];
        int dealt = 0;
        foreach (int row in Sorting.Shuffled(labels.Count, new Random(seed)).GroupBy(row => labels[row]).SelectMany(rows => rows))
        {
            folds[row] = dealt % numberOfFolds;
            dealt++;
        }

        return folds;
    }

    /// <summary>
    /// The fold of each row, from 0, with all rows of a group in one fold. No fold is empty, and labels and sizes are as even
    /// as a greedy choice makes them.
    /// </summary>
    /// <param name="labels">Each row's label.</param>
    /// <param name="groups">Each row's group. A row with null is a group of its own.</param>
    /// <param name="numberOfFolds">At least 2, and at most the number of groups.</param>
    /// <param name="seed">Seeds the shuffle.</param>
    public static int[] AssignByGroup<TLabel, TGroup>(
        IReadOnlyList<TLabel> labels,
        IReadOnlyList<TGroup> groups,
        int numberOfFolds = 5,
        int seed = 0
    )
    {
        ArgumentNullException.ThrowIfNull(labels);
        ArgumentNullException.ThrowIfNull(groups);
        Check.Length(groups.Count, labels.Count, nameof(groups));
        var rowsOfGroup = GroupsOf(groups.Select(group => (object?)group));
        if (Check.AtLeast(numberOfFolds, 2) > rowsOfGroup.Count)
        {
            throw new ArgumentOutOfRangeException(
                nameof(numberOfFolds),
                Text.Of($"{rowsOfGroup.Count} groups cannot fill {numberOfFolds} folds. Use fewer folds or more groups.")
            );
        }

        // A tuple is never null, so missing labels count as one label.
        var balance = new FoldBalance(GroupsOf(labels.Select(label => (object)ValueTuple.Create(label))), numberOfFolds);
        int[] foldOfGroup = new int[rowsOfGroup.Count];

        // Large groups go first, so that small ones can even the folds out. Sizes within a factor of 2 stay shuffled.
        var order = Sorting
            .Shuffled(rowsOfGroup.Count, new Random(seed))
            .OrderByDescending(group => int.Log2(rowsOfGroup.Size(group)));
        foreach (int group in order)
        {
            foldOfGroup[group] = balance.Place(rowsOfGroup[group]);
        }

        return Array.ConvertAll(rowsOfGroup.GroupOf, group => foldOfGroup[group]);
    }

    /// <summary>The fold of each row, from 0, for a label that is an amount: each run of neighbouring values is dealt over the folds.</summary>
    /// <param name="amounts">Each row's label.</param>
    /// <param name="groups">Each row's group, as for <see cref="AssignByGroup"/>; null for no groups.</param>
    /// <param name="numberOfFolds">At least 2, and at most the number of rows or groups.</param>
    /// <param name="seed">Seeds the shuffle.</param>
    public static int[] AssignByRank<TAmount>(
        IReadOnlyList<TAmount> amounts,
        IReadOnlyList<object?>? groups = null,
        int numberOfFolds = 5,
        int seed = 0
    )
    {
        ArgumentNullException.ThrowIfNull(amounts);
        Check.AtLeast(numberOfFolds, 2);
        if (groups is null)
        {
            return Assign(RunsOf(amounts, numberOfFolds), numberOfFolds, seed);
        }

        // Whole groups cannot even out short runs, so the amounts are cut into bands that hold a group for each fold.
        int bands = Math.Clamp(GroupsOf(groups).Count / numberOfFolds, 1, MostBandsForGroups);
        return AssignByGroup(RunsOf(amounts, (int)Math.Ceiling(amounts.Count / (double)bands)), groups, numberOfFolds, seed);
    }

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
