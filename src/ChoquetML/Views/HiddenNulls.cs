using System.Collections;
using System.Data.Common;

namespace ChoquetML.Views;

/// <summary>A <c>DataFrame</c> and ML.NET's database loader give a null as 0 or false. Such data is refused.</summary>
/// <remarks>Both are known by name, since this package refers to neither's members.</remarks>
internal static class HiddenNulls
{
    public static void Refuse(IDataView input, IEnumerable<DataViewSchema.Column> used)
    {
        DataViewSchema.Column[] columns =
        [
            .. used.Where(column => column.Type is BooleanDataViewType or NumberDataViewType or TimeSpanDataViewType),
        ];
        var (names, fix) =
            input.GetType().FullName == "Microsoft.Data.Analysis.DataFrame"
                ? (InFrame(input, columns), "frame.ToTable().CreateDataReader()")
            : input.GetType().DeclaringType == typeof(DatabaseLoader) ? (InDatabase(input, columns), "command.ExecuteReader()")
            : ([], "");
        if (names.FirstOrDefault() is { } name)
        {
            throw ColumnErrors.Mismatch(
                $"The column '{name}' has nulls, which this data gives as 0 or false. Load it with ml.Data.LoadTable({fix}), where they are missing."
            );
        }
    }

    private static IEnumerable<string> InFrame(IDataView frame, DataViewSchema.Column[] columns)
    {
        object[] own = [.. ((IEnumerable)PropertyOf(frame, "Columns")!).Cast<object>()];
        return columns.Where(column => PropertyOf(own[column.Index], "NullCount") is > 0L).Select(column => column.Name);
    }

    // The loader gives NaN for the nulls of floats and doubles.
    private static IEnumerable<string> InDatabase(IDataView query, DataViewSchema.Column[] columns)
    {
        columns = Array.FindAll(columns, column => column.Type.RawType != typeof(float) && column.Type.RawType != typeof(double));
        using var cursor = query.OpenCursor(columns);
        while (columns.Length > 0 && cursor.MoveNext() && PropertyOf(cursor, "DataReader") is DbDataReader reader)
        {
            var nulls = Enumerable.Range(0, reader.FieldCount).Where(reader.IsDBNull).Select(reader.GetName);
            foreach (string name in columns.Select(column => column.Name).Intersect(nulls, StringComparer.OrdinalIgnoreCase))
            {
                yield return name;
            }
        }
    }

    private static object? PropertyOf(object owner, string name) => owner.GetType().GetProperty(name)?.GetValue(owner);
}
