using ChoquetML.Core.Common.Folds;

namespace ChoquetML;

/// <summary>Cross-validation folds in which every label is spread evenly.</summary>
public static class StratifiedFolds
{
    /// <summary>The fold of each row, from 0. Folds differ by at most one row, in size and in the count of each label.</summary>
    /// <param name="labels">Each row's label.</param>
    /// <param name="numberOfFolds">At least 2, and at most the number of rows.</param>
    /// <param name="seed">Seeds the shuffle.</param>
    public static int[] Assign<TLabel>(IReadOnlyList<TLabel> labels, int numberOfFolds = 5, int seed = 0) =>
        FoldAssignment.Assign(labels, numberOfFolds, seed);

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
    ) => FoldAssignment.AssignByGroup(labels, groups, numberOfFolds, seed);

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
    ) => FoldAssignment.AssignByRank(amounts, groups, numberOfFolds, seed);
}
