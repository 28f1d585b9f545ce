using Microsoft.ML;

namespace ChoquetML.Folds;

/// <summary>How the rows of a data view are dealt into folds.</summary>
/// <param name="LabelColumnName">The column whose values are spread evenly.</param>
/// <param name="GroupColumnName">The column whose equal values stay together, if any.</param>
/// <param name="NumberOfFolds">At least 2.</param>
/// <param name="Seed">Seeds the shuffle.</param>
internal sealed record FoldPlan(string LabelColumnName, string? GroupColumnName, int NumberOfFolds, int Seed)
{
    /// <summary>Whether the labels are amounts, whose ranks are spread instead of each value.</summary>
    public bool SpreadsRanks { get; init; }

    /// <summary>What errors call the argument that names the label column.</summary>
    public string LabelArgument { get; init; } = "labelColumnName";

    /// <summary>The data with a key column of its folds.</summary>
    public IDataView AddTo(IDataView data, string outputColumnName)
    {
        var (ids, labels, groups) = RowValues.Read(
            data,
            RowValues.ScalarColumn(data, LabelColumnName, "label", LabelArgument),
            GroupColumnName
        );
        int[] folds =
            SpreadsRanks ? StratifiedFolds.AssignByRank(labels, groups, NumberOfFolds, Seed)
            : groups is null ? StratifiedFolds.Assign(labels, NumberOfFolds, Seed)
            : StratifiedFolds.AssignByGroup(labels, groups, NumberOfFolds, Seed);
        return new FoldedDataView(data, ids.Zip(folds), NumberOfFolds, outputColumnName);
    }
}
