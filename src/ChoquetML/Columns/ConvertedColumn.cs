using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Columns;

/// <summary>One conversion, bound to its input column and that column's type.</summary>
internal sealed class ConvertedColumn
{
    private const int LongestQuote = 60;

    private readonly ColumnConversion _conversion;
    private readonly Func<DataViewRow, Func<double>> _open;

    public ConvertedColumn(ColumnConversion conversion, DataViewSchema inputSchema)
    {
        _conversion = conversion;
        Source = inputSchema.GetColumnOrNull(conversion.InputColumnName)
            ?? throw new ArgumentOutOfRangeException(
                nameof(inputSchema),
                $"The data has no column '{conversion.InputColumnName}'. Add it, with {Expected} as text."
            );
        _open = ReaderOf(Source.Type.RawType)
            ?? throw new ArgumentOutOfRangeException(
                nameof(inputSchema),
                $"The column '{Source.Name}' is of the type {Source.Type}. Give it as text, with {Expected}."
            );
    }

    public DataViewSchema.Column Source { get; }

    public string Name => _conversion.OutputColumnName;

    public DataViewType Type => _conversion.Part == ValuePart.Weekday ? TextDataViewType.Instance : NumberDataViewType.Single;

    private ValueFormat Format => _conversion.Format;

    private string Expected =>
        Format.Kind switch
        {
            ValueKind.Number => $"numbers such as '{$"1{Format.DecimalMark}5 {Format.Unit}".TrimEnd()}'",
            ValueKind.Date when Format.DateOrder == DateOrder.Unknown => "dates such as '2024-01-31'",
            ValueKind.Date => $"dates such as '2024-01-31', or in the order {Format.DateOrder}",
            _ => "times such as '13:05:00'",
        };

    public Delegate Getter(DataViewRow row)
    {
        var read = _open(row);
        return _conversion.Part == ValuePart.Weekday
            ? new ValueGetter<ReadOnlyMemory<char>>((ref name) => name = NameOf(_conversion.Apply(read())).AsMemory())
            : new ValueGetter<float>((ref feature) => feature = _conversion.Apply(read()));
    }

    private static string NameOf(float weekday) => float.IsNaN(weekday) ? "" : ((DayOfWeek)weekday).ToString();

    private Func<DataViewRow, Func<double>>? ReaderOf(Type type) =>
        Format.Kind switch
        {
            _ when type == typeof(ReadOnlyMemory<char>) => Reader<ReadOnlyMemory<char>>(Parse),
            ValueKind.Number when type == typeof(float) => Reader<float>(number => Shift(Widen(number))),
            ValueKind.Number when type == typeof(double) => Reader<double>(Shift),
            ValueKind.Number when type == typeof(int) => Reader<int>(number => Shift(number)),
            ValueKind.Number when type == typeof(long) => Reader<long>(number =>
                Format.UnlessMissing((double)(number - Format.Origin))
            ),
            ValueKind.Date when type == typeof(DateTime) => Reader<DateTime>(date => ShiftDate(date, TimeSpan.Zero)),
            ValueKind.Date when type == typeof(DateTimeOffset) => Reader<DateTimeOffset>(date =>
                ShiftDate(date.UtcDateTime, Format.UtcOffset)
            ),
            ValueKind.Time or ValueKind.Stopwatch when type == typeof(TimeSpan) => Reader<TimeSpan>(time =>
                Shift(time.TotalSeconds)
            ),
            _ => null,
        };

    private Func<DataViewRow, Func<double>> Reader<T>(Func<T, double> valueOf) =>
        row =>
        {
            var getter = row.GetGetter<T>(Source);
            T cell = default!;
            return () =>
            {
                getter(ref cell);
                return valueOf(cell);
            };
        };

    private double Parse(ReadOnlyMemory<char> text) =>
        Format.TryParse(text.Span, out double value)
            ? value
            : throw new FormatException(
                $"The column '{Source.Name}' holds '{text[..Math.Min(text.Length, LongestQuote)]}', but the model expects {Expected}. Correct the value, or leave it empty."
            );

    // The float nearest to -99.9 must match that word for no value, so it is taken by its shortest digits.
    private static double Widen(float number) =>
        double.Parse(Text.Of($"{number:R}"), System.Globalization.CultureInfo.InvariantCulture);

    // ML.NET loads an empty cell as the first moment of the year 1.
    private double ShiftDate(DateTime date, TimeSpan offset) =>
        date == default ? double.NaN : Shift(Seconds.Since1970(date) + offset.TotalSeconds);

    private double Shift(double value) => Format.UnlessMissing(value - (double)Format.Origin);
}
