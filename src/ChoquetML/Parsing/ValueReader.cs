namespace ChoquetML.Parsing;

/// <summary>Reads a column of text, or of a type that suits its format, as <see cref="ValueFormat.TryParse"/> reads a cell.</summary>
internal sealed class ValueReader(DataViewSchema.Column source, ValueFormat format)
{
    private const int LongestQuote = 60;

    /// <summary>Whether the column is text, or has a type that is meant for the format's kind.</summary>
    public bool SuitsType => source.Type is TextDataViewType || Typed() is not null;

    /// <summary>What a format reads, as it follows "the model expects".</summary>
    public static string Expected(ValueFormat format) =>
        format switch
        {
            { RefusesFractions: true } => "percentages with their % sign, such as '45%' or '0.45%'",
            { Kind: ValueKind.Number } => $"numbers such as '{$"1{format.DecimalMark}5 {format.Unit}".TrimEnd()}'",
            { Clock: { Seen: [_, ..], Offsets: [] } } => "local times such as '2024-01-31T09:00+01:00', not UTC",
            { Kind: ValueKind.Date, DateOrder: DateOrder.Unknown } => "dates such as '2024-01-31'",
            { Kind: ValueKind.Date } => $"dates such as '2024-01-31', or in the order {format.DateOrder}",
            { IsScaleUnknown: true } => "durations in two parts, such as '62:10', as in training",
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
            ValueKind.Number when type == typeof(float) && format is { ChangesNumbers: false, RefusesFractions: false } =>
                Reader<float>(number => number),
            not ValueKind.Date when type == typeof(float) => Reader<float>(number => OfNumber(Widen(number))),
            not ValueKind.Date when type == typeof(double) => Reader<double>(OfNumber),
            ValueKind.Number when type == typeof(int) => Reader<int>(number => Shift(number)),
            ValueKind.Number when type == typeof(long) => Reader<long>(number =>
                format.UnlessMissing((double)(number - format.Origin))
            ),
            ValueKind.Date when type == typeof(DateTime) => Reader<DateTime>(date =>
                OfDate(date, date.Kind == DateTimeKind.Utc && !format.IsLegacy ? TimeSpan.Zero : null)
            ),
            ValueKind.Date when type == typeof(DateTimeOffset) => Reader<DateTimeOffset>(date =>
                OfDate(date.DateTime, date.Offset)
            ),
            ValueKind.Time or ValueKind.Stopwatch when type == typeof(TimeSpan) => Reader<TimeSpan>(time =>
                format.IsScaleUnknown ? throw Unread($"{time}") : Shift(time.TotalSeconds)
            ),
            _ => null,
        };
    }

    private Func<DataViewRow, Func<double>> Reader<T>(Func<T, double> valueOf) => row => CellReader.Numbers(row, source, valueOf);

    private double Parse(string text) => format.TryParse(text, out double value) ? value : throw Unread(text);

    private FormatException Unread(string text) =>
        new(
            $"The column '{source.Name}' holds '{text[..Math.Min(text.Length, LongestQuote)]}', but the model expects {Expected(format)}. Correct the value, or leave it empty."
        );

    private double OfNumber(double number) => format.RefusesBare(number) ? throw Unread(Text.Of($"{number}")) : Shift(number);

    // ML.NET loads an empty cell as the first moment of the year 1.
    private double OfDate(DateTime date, TimeSpan? offset)
    {
        double written = Seconds.Since1970(date);
        double? local = offset is { } ahead ? format.Clock.ToLocal(written, ahead.TotalSeconds) : written;
        return date == default ? double.NaN : Shift(local ?? throw Unread(Text.Of($"{date:s}Z")));
    }

    private double Shift(double value) => format.UnlessMissing(value - (double)format.Origin);
}
