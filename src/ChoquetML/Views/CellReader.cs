using System.Globalization;
using System.Reflection;

namespace ChoquetML.Views;

/// <summary>Reads a column of any plain type as the text that a file would have for it.</summary>
internal static class CellReader
{
    private const string DateAndTime = "yyyy-MM-dd HH:mm:ss.FFFFFFF";

    public static bool CanRead(DataViewType type) =>
        type
            is TextDataViewType
                or NumberDataViewType
                or BooleanDataViewType
                or KeyDataViewType
                or DateTimeDataViewType
                or DateTimeOffsetDataViewType
                or TimeSpanDataViewType;

    /// <summary>The current row's text, which is empty if it has no value. A key gives the value that it stands for.</summary>
    public static Func<string> Of(DataViewRow row, DataViewSchema.Column column)
    {
        if (column.Type is TextDataViewType)
        {
            var getter = row.GetGetter<ReadOnlyMemory<char>>(column);
            ReadOnlyMemory<char> text = default;
            return () =>
            {
                getter(ref text);
                return text.ToString();
            };
        }

        var read = ScalarReader.Of(row, column);
        if (column.Type is not KeyDataViewType)
        {
            return () => TextOf(read());
        }

        string[] values = KeyValuesOf(column);
        string ValueOf(ulong place) => place < (ulong)values.Length ? values[place] : TextOf(place);
        return () => read() is { } key ? ValueOf(Convert.ToUInt64(key, CultureInfo.InvariantCulture) - 1) : "";
    }

    /// <summary>What a column's keys stand for; empty if it does not say.</summary>
    public static string[] KeyValuesOf(DataViewSchema.Column column) =>
        column.Annotations.Schema.GetColumnOrNull(Annotation.KeyValues)?.Type is VectorDataViewType values
            ? typeof(CellReader)
                .GetMethod(nameof(KeyTexts), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(values.ItemType.RawType)
                .CreateDelegate<Func<DataViewSchema.Column, string[]>>()(column)
            : [];

    private static string[] KeyTexts<T>(DataViewSchema.Column column) =>
        [.. Annotation.Of<VBuffer<T>>(column, Annotation.KeyValues).DenseValues().Select(value => TextOf(value))];

    // ML.NET loads an empty date as the first moment of the year 1.
    private static string TextOf(object? value) =>
        value switch
        {
            DateTime { Ticks: 0 } or DateTimeOffset { Ticks: 0 } => "",
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : DateAndTime + (date.Kind == DateTimeKind.Utc ? "K" : ""),
                CultureInfo.InvariantCulture
            ),
            DateTimeOffset date => date.ToString(DateAndTime + "zzz", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
