using System.Reflection;
using ChoquetML.Tables;

namespace ChoquetML.Views;

/// <summary>Reads columns with one value in each row.</summary>
internal static class ScalarReader
{
    /// <summary>The current row's value, of any type, as an object that equal values share; null for NaN, empty text and the missing key.</summary>
    public static Func<object?> Of(DataViewRow row, DataViewSchema.Column column) =>
        typeof(ScalarReader)
            .GetMethod(nameof(OfType), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(column.Type.RawType)
            .CreateDelegate<Func<DataViewRow, DataViewSchema.Column, Func<object?>>>()(row, column);

    /// <summary>The current row's value in a column of a known type, as a number.</summary>
    public static Func<double> Numbers<T>(DataViewRow row, DataViewSchema.Column column, Func<T, double> numberOf)
    {
        var getter = row.GetGetter<T>(column);
        return () =>
        {
            T value = default!;
            getter(ref value);
            return numberOf(value);
        };
    }

    private static Func<object?> OfType<T>(DataViewRow row, DataViewSchema.Column column)
    {
        var getter = row.GetGetter<T>(column);
        bool isKey = column.Type is KeyDataViewType;
        return () =>
        {
            T value = default!;
            getter(ref value);
            return value switch
            {
                ReadOnlyMemory<char> text => text.IsEmpty ? null : text.ToString(),
                float.NaN or double.NaN => null,
                _ when isKey && EqualityComparer<T>.Default.Equals(value, default) => null,
                _ => value,
            };
        };
    }
}
