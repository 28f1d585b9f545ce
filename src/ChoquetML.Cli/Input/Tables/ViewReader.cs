using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Copies the columns of a file's data view into a <see cref="Table"/>'s, whose rows can be read in any order.</summary>
internal static class ViewReader
{
    public static TResult[] Read<TValue, TResult>(
        this IDataView view,
        DataViewSchema.Column column,
        Func<TValue, TResult> convert
    )
    {
        var results = new TResult[view.GetRowCount()!.Value];
        using var cursor = view.GetRowCursor([column]);
        var getter = cursor.GetGetter<TValue>(column);
        TValue value = default!;
        for (int row = 0; cursor.MoveNext(); row++)
        {
            getter(ref value);
            results[row] = convert(value);
        }

        return results;
    }

    public static string[] Texts(this IDataView view, DataViewSchema.Column column) =>
        view.Read(column, (ReadOnlyMemory<char> text) => text.ToString());

    /// <summary>A column that was read as plain numbers.</summary>
    public static NumberColumn Numbers(this IDataView view, DataViewSchema.Column column, int position) =>
        new(column.Name, position, view.Read(column, (double value) => (float)value));

    /// <summary>A column of text, with its categories in the order in which they appear.</summary>
    public static TextColumn Categories(
        this IDataView view,
        DataViewSchema.Column column,
        string name,
        int position,
        TextUse use = TextUse.Categories
    )
    {
        var codes = new OrderedDictionary<string, int>();
        int CodeOf(ReadOnlyMemory<char> cell)
        {
            string text = cell.ToString();
            return text.Length == 0 ? -1
                : codes.TryAdd(text, codes.Count) ? codes.Count - 1
                : codes[text];
        }

        return new TextColumn(name, position, view.Read<ReadOnlyMemory<char>, int>(column, CodeOf), [.. codes.Keys])
        {
            Use = use,
        };
    }

    /// <summary>The values of a column whose format is known, less its origin.</summary>
    public static double[] Values(this IDataView view, DataViewSchema.Column column, ValueFormat format) =>
        column.Type is TextDataViewType
            ? view.Read(column, (ReadOnlyMemory<char> cell) => format.TryParse(cell.Span, out double value) ? value : double.NaN)
        : column.Type == NumberDataViewType.Double ? view.Read(column, (double value) => value - (double)format.Origin)
        : view.Read(column, (float value) => (double)value);

    /// <summary>Whether a float says all that each cell does.</summary>
    public static bool IsPlain(this IDataView view, DataViewSchema.Column column, ValueFormat format)
    {
        var plain = new ValueFormat { DecimalMark = format.DecimalMark };
        return format is { Kind: ValueKind.Number, Unit: "", Origin: 0 }
            && (
                column.Type is not TextDataViewType
                || !view.Read(column, (ReadOnlyMemory<char> cell) => plain.TryParse(cell.Span, out _)).Contains(false)
            );
    }
}
