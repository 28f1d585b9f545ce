using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Folds;

/// <summary>How the rows of a data view are dealt into folds.</summary>
/// <param name="LabelColumnName">The column whose values are spread evenly.</param>
/// <param name="GroupColumnName">The column whose equal values stay together, if any.</param>
/// <param name="NumberOfFolds">At least 2.</param>
/// <param name="Seed">Seeds the shuffle.</param>
internal sealed record FoldPlan(string LabelColumnName, string? GroupColumnName, int NumberOfFolds, int Seed)
{
    private const int RankBins = 10;

    /// <summary>Whether the labels are amounts, whose tenths by rank are spread instead of each value.</summary>
    public bool SpreadsRanks { get; init; }

    /// <summary>What errors call the argument that names the label column.</summary>
    public string LabelArgument { get; init; } = "labelColumnName";

    public IEnumerable<(DataViewRowId Id, int Fold)> Assign(IDataView data)
    {
        var label = ScalarColumn(data, LabelColumnName, "label", LabelArgument);
        DataViewSchema.Column? group = GroupColumnName is null
            ? null
            : ScalarColumn(data, GroupColumnName, "group", "groupColumnName");
        using var cursor = data.GetRowCursor(
            data.Schema.Where(column => column.Index == label.Index || column.Index == group?.Index)
        );
        var getId = cursor.GetIdGetter();
        var readLabel = ScalarReader.Of(cursor, label);
        var readGroup = group is null ? () => null : ScalarReader.Of(cursor, group.Value);
        var rows = new List<(DataViewRowId Id, object? Label, object? Group)>();
        while (cursor.MoveNext())
        {
            var id = default(DataViewRowId);
            getId(ref id);
            rows.Add((id, readLabel(), readGroup()));
        }

        var labels = rows.ConvertAll(row => row.Label);
        var strata = SpreadsRanks ? BinsOf(labels) : labels;
        int[] folds = group is null
            ? StratifiedFolds.Assign(strata, NumberOfFolds, Seed)
            : StratifiedFolds.AssignByGroup(strata, rows.ConvertAll(row => row.Group), NumberOfFolds, Seed);
        return rows.Select(row => row.Id).Zip(folds);
    }

    private static DataViewSchema.Column ScalarColumn(IDataView data, string name, string role, string argument) =>
        data.Schema.GetColumnOrNull(name) is { Type: PrimitiveDataViewType } column
            ? column
            : throw ColumnErrors.Mismatch(
                $"The data has no column '{name}' with one value in each row. Name the {role} column, as the data has it before the pipeline, in {argument}."
            );

    private static List<object?> BinsOf(List<object?> amounts)
    {
        object?[] sorted = [.. amounts.Order()];
        int RankOf(object? amount) =>
            Sorting.FirstWhere(sorted.Length, place => Comparer<object?>.Default.Compare(sorted[place], amount) >= 0);
        return amounts.ConvertAll(amount => (object?)((long)RankOf(amount) * RankBins / sorted.Length));
    }
}
