using System.Globalization;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Parsing;

/// <summary>Reads a column of text, or of a type that suits its format, as <see cref="ValueFormat.TryParse"/> reads a cell.</summary>
internal sealed class ValueReader(DataViewSchema.Column source, ValueFormat format)
{
    private const int LongestQuote = 60;

    /// <summary>Whether the column is text, or has a type that is meant for the format's kind.</summary>
    public bool SuitsType => source.Type is TextDataViewType || Typed() is not null;

    public static string Expected(ValueFormat format) =>
        format.Kind switch
        {
            ValueKind.Number => $"numbers such as '{$"1{format.DecimalMark}5 {format.Unit}".TrimEnd()}'",
            ValueKind.Date when format.DateOrder == DateOrder.Unknown => "dates such as '2024-01-31'",
            ValueKind.Date => $"dates such as '2024-01-31', or in the order {format.DateOrder}",
            _ => "times such as '13:05:00'",
        };

    /// <summary>Reads the current row's value. A column of another type is read by its text.</summary>
    public Func<double> Open(DataViewRow row)
    {
        if (Typed() is { } open)
        {
            return open(row);
        }

        var read = CellReader.Of(row, source);
        return () => Parse(read());
    }

    // The float nearest to -99.9 must match that word for no value, so it is taken by its shortest digits.
    private static double Widen(float number) => double.Parse(Text.Of($"{number:R}"), CultureInfo.InvariantCulture);

    private Func<DataViewRow, Func<double>>? Typed()
    {
        var type = source.Type.RawType;
        return format.Kind switch
        {
            ValueKind.Number when type == typeof(float) && !format.ChangesNumbers => Reader<float>(number => number),
            not ValueKind.Date when type == typeof(float) => Reader<float>(number => Shift(Widen(number))),
            not ValueKind.Date when type == typeof(double) => Reader<double>(Shift),
            ValueKind.Number when type == typeof(int) => Reader<int>(number => Shift(number)),
            ValueKind.Number when type == typeof(long) => Reader<long>(number =>
                format.UnlessMissing((double)(number - format.Origin))
            ),
            ValueKind.Date when type == typeof(DateTime) => Reader<DateTime>(date => ShiftDate(date, TimeSpan.Zero)),
            ValueKind.Date when type == typeof(DateTimeOffset) => Reader<DateTimeOffset>(date =>
                ShiftDate(date.UtcDateTime, format.UtcOffset)
            ),
            ValueKind.Time or ValueKind.Stopwatch when type == typeof(TimeSpan) => Reader<TimeSpan>(time =>
                Shift(time.TotalSeconds)
            ),
            _ => null,
        };
    }

    private Func<DataViewRow, Func<double>> Reader<T>(Func<T, double> valueOf) =>
        row => ScalarReader.Numbers(row, source, valueOf);

    private double Parse(string text) =>
        format.TryParse(text, out double value)
            ? value
            : throw new FormatException(
                $"The column '{source.Name}' holds '{text[..Math.Min(text.Length, LongestQuote)]}', but the model expects {Expected(format)}. Correct the value, or leave it empty."
            );

    // ML.NET loads an empty cell as the first moment of the year 1.
    private double ShiftDate(DateTime date, TimeSpan offset) =>
        date == default ? double.NaN : Shift(Seconds.Since1970(date) + offset.TotalSeconds);

    private double Shift(double value) => format.UnlessMissing(value - (double)format.Origin);
}
