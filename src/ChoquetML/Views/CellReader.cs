namespace ChoquetML.Views;

/// <summary>Reads a column with one value in each row: as it is, or as the text that a file would have for it.</summary>
internal static class CellReader
{
    private const string DateAndTime = "yyyy-MM-dd HH:mm:ss.FFFFFFF";

    public static bool CanRead(DataViewType type) =>
        type is TextDataViewType or NumberDataViewType or BooleanDataViewType or KeyDataViewType
        || type is DateTimeDataViewType or DateTimeOffsetDataViewType or TimeSpanDataViewType;

    /// <summary>The current row's text, which is empty if it has no value. A key gives the value that it stands for.</summary>
    public static Func<string> Of(DataViewRow row, DataViewSchema.Column column)
    {
        var read = Values(row, column);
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
        Array.ConvertAll(Annotation.Items(column, Annotation.KeyValues), TextOf);

    /// <summary>The current row's value, of any type, as an object that equal values share; null for NaN, empty text and the missing key.</summary>
    public static Func<object?> Values(DataViewRow row, DataViewSchema.Column column) =>
        column.Type.Bind(ValuesOf<int>)(row, column);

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

    private static Func<object?> ValuesOf<T>(DataViewRow row, DataViewSchema.Column column)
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

    /// <summary>A value as a file would have it. ML.NET loads an empty date as the first moment of the year 1.</summary>
    public static string TextOf(object? value) =>
        value switch
        {
            DateOnly day => TextOf(day.ToDateTime(TimeOnly.MinValue)),
            TimeOnly time => time.ToString("HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
            DateTime { Ticks: 0 } or DateTimeOffset { Ticks: 0 } => "",
            DateTime { TimeOfDay.Ticks: 0 } day => day.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            DateTime { Kind: DateTimeKind.Utc } date => date.ToString(DateAndTime + "K", CultureInfo.InvariantCulture),
            DateTime date => date.ToString(DateAndTime, CultureInfo.InvariantCulture),
            DateTimeOffset date => date.ToString(DateAndTime + "zzz", CultureInfo.InvariantCulture),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
