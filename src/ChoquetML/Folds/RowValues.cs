namespace ChoquetML.Folds;

/// <summary>Reads a column into memory, and adds one from there. Rows are known by their ids, so any cursor order works.</summary>
internal static class RowValues
{
    /// <summary>A column with one value in each row. Errors name the argument that asked for it.</summary>
    public static DataViewSchema.Column ScalarColumn(this IDataView data, string name, string argument) =>
        data.Schema.GetColumnOrNull(name) is { Type: PrimitiveDataViewType } column
            ? column
            : throw ColumnErrors.Mismatch(
                $"The data has no column '{name}' with one value in each row. In {argument}, name a column that the data has before the pipeline."
            );

    /// <summary>Each row's id and value. A missing value is null.</summary>
    public static List<(DataViewRowId Id, object? Value)> ValuesOf(this IDataView data, DataViewSchema.Column column)
    {
        using var cursor = data.OpenCursor([column]);
        var (getId, read) = (cursor.GetIdGetter(), CellReader.Values(cursor, column));
        var rows = new List<(DataViewRowId, object?)>();
        for (DataViewRowId id = default; cursor.MoveNext(); rows.Add((id, read())))
        {
            getId(ref id);
        }

        return rows;
    }

    public static IDataView WithValues<T>(this IDataView data, string name, DataViewType type, Dictionary<DataViewRowId, T> byId)
    {
        ValueGetter<T> Getter(ValueGetter<DataViewRowId> getId) =>
            (ref value) =>
            {
                var id = default(DataViewRowId);
                getId(ref id);
                value = byId.TryGetValue(id, out var found)
                    ? found
                    : throw new InvalidOperationException(
                        "The data has changed since its folds were made. Cache it with Data.Cache first."
                    );
            };

        return new AppendingMapper(data.Schema, [new(name, type, [], row => Getter(row.GetIdGetter()))]).Over(data);
    }
}
