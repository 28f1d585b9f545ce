namespace ChoquetML;

/// <summary>Cross-validation folds in which every label is spread evenly.</summary>
public static class StratifiedFolds
{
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
            folds[row] = dealt++ % numberOfFolds;
        }

        return folds;
    }
}
