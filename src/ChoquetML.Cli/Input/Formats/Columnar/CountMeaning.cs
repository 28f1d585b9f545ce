using System.Globalization;
using Parquet.Meta;

namespace ChoquetML.Cli.Input.Formats.Columnar;

/// <summary>How the whole numbers of a Parquet column stand for dates, times, durations or decimals.</summary>
/// <param name="Format">Gives the text of one.</param>
/// <param name="IsNumber">Whether that text is a number.</param>
internal sealed record CountMeaning(Func<long, string> Format, bool IsNumber = false)
{
    // In nanoseconds.
    private const long Micro = 1_000;
    private const long Milli = 1_000_000;
    private const long Day = TimeSpan.TicksPerDay * TimeSpan.NanosecondsPerTick;

    private const int LargestScale = 28;

    public static CountMeaning? Of(SchemaElement column, PandasHints hints) =>
        column switch
        {
            { Type: not (Parquet.Meta.Type.INT32 or Parquet.Meta.Type.INT64) } => null,
            { LogicalType.UNKNOWN: not null } => new(_ => ""),
            { LogicalType.TIMESTAMP.Unit: { } unit } => Moments(Nanoseconds(unit)),
            { LogicalType.TIME.Unit: { } unit } => Spans(Nanoseconds(unit)),
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => Moments(Day),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => Moments(Milli),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => Moments(Micro),
            { ConvertedType: ConvertedType.TIME_MILLIS } => Spans(Milli),
            { ConvertedType: ConvertedType.TIME_MICROS } => Spans(Micro),
            { ConvertedType: ConvertedType.DECIMAL, Scale: >= 0 and <= LargestScale and int scale } => Decimals(scale),
            _ => hints.NanosecondsPerUnit(column.Name) is { } unit ? Spans(unit) : null,
        };

    // A count outside the calendar, as databases write for infinity, is missing.
    private static CountMeaning Moments(long unit) =>
        new(count =>
            Ticks(count, unit) + DateTime.UnixEpoch.Ticks is var ticks && ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
                ? IsoText.Of(new DateTime((long)ticks), withTime: unit != Day)
                : ""
        );

    private static CountMeaning Spans(long unit) =>
        new(count =>
            Ticks(count, unit) is var ticks && Int128.Abs(ticks) < long.MaxValue ? IsoText.Of(new TimeSpan((long)ticks)) : ""
        );

    private static CountMeaning Decimals(int scale)
    {
        var step = new decimal(1, 0, 0, isNegative: false, (byte)scale);
        return new(count => (count * step).ToString(CultureInfo.InvariantCulture), IsNumber: true);
    }

    private static Int128 Ticks(long count, long unit) => (Int128)count * unit / TimeSpan.NanosecondsPerTick;

    private static long Nanoseconds(TimeUnit unit) =>
        unit.MILLIS is not null ? Milli
        : unit.MICROS is not null ? Micro
        : 1;
}
