namespace ChoquetML.Core.Common.Folds;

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
