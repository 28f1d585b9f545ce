using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Folds;

/// <summary>What folds are made from: each row's id, its value in one column, and its group. A missing value is null.</summary>
/// <param name="Ids">The rows' ids.</param>
/// <param name="Values">Their labels or times.</param>
/// <param name="Groups">Their groups; null without a group column.</param>
internal sealed record RowValues(List<DataViewRowId> Ids, List<object?> Values, List<object?>? Groups)
{
    /// <param name="data">The data.</param>
    /// <param name="name">The column.</param>
    /// <param name="role">What errors call the column.</param>
    /// <param name="argument">What errors call the argument that names it.</param>
    public static DataViewSchema.Column ScalarColumn(IDataView data, string name, string role, string argument) =>
        data.Schema.GetColumnOrNull(name) is { Type: PrimitiveDataViewType } column
            ? column
            : throw ColumnErrors.Mismatch(
                $"The data has no column '{name}' with one value in each row. Name the {role} column, as the data has it before the pipeline, in {argument}."
            );

    public static RowValues Read(IDataView data, DataViewSchema.Column column, string? groupColumnName)
    {
        DataViewSchema.Column? group = groupColumnName is null
            ? null
            : ScalarColumn(data, groupColumnName, "group", nameof(groupColumnName));
        using var cursor = data.OpenCursor(data.Schema.Where(each => each.Index == column.Index || each.Index == group?.Index));
        var getId = cursor.GetIdGetter();
        var readValue = ScalarReader.Of(cursor, column);
        var readGroup = group is null ? null : ScalarReader.Of(cursor, group.Value);
        var rows = new RowValues([], [], group is null ? null : []);
        while (cursor.MoveNext())
        {
            var id = default(DataViewRowId);
            getId(ref id);
            rows.Ids.Add(id);
            rows.Values.Add(readValue());
            rows.Groups?.Add(readGroup!());
        }

        return rows;
    }
}
