using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using Parquet.Meta;
using PhysicalType = Parquet.Meta.Type;

namespace ChoquetML.Data.Formats.Columnar;

/// <summary>
/// Parquet's logical types: what a column's stored whole numbers or bytes stand for. Parquet.Net's own conversions
/// cover only some encodings, and only part of the range of dates and decimals.
/// </summary>
internal static class LogicalTypes
{
    // In nanoseconds.
    private const long Micro = 1_000;
    private const long Milli = 1_000_000;
    private const long Day = TimeSpan.TicksPerDay * TimeSpan.NanosecondsPerTick;

    private const int DaysPerMonth = 30;
    private const int LargestScale = 1000;

    public static bool IsNumber(SchemaElement column, PandasHints hints) =>
        column.Type is PhysicalType.INT32 or PhysicalType.INT64
            ? OfTime(column, hints) is null
            : column.Type is PhysicalType.FLOAT or PhysicalType.DOUBLE
                || column.LogicalType?.FLOAT16 is not null
                || ScaleOf(column) is not null;

    /// <summary>Whether nothing says what a column's bytes are. Older writers store text in this way.</summary>
    public static bool IsOpaque(SchemaElement column) =>
        column is { Type: PhysicalType.BYTE_ARRAY, ConvertedType: null or ConvertedType.BSON }
        && column.LogicalType is null or { STRING: null, ENUM: null, JSON: null, DECIMAL: null };

    public static Func<long, string> OfWholeNumbers(SchemaElement column, PandasHints hints) =>
        OfTime(column, hints)
        ?? column switch
        {
            { LogicalType.INTEGER.IsSigned: false } or { ConvertedType: ConvertedType.UINT_32 or ConvertedType.UINT_64 } =>
                column.Type == PhysicalType.INT32 ? number => Plain((uint)number) : number => Plain((ulong)number),
            _ when ScaleOf(column) is { } scale => number => Scaled(number, scale),
            _ => Plain,
        };

    public static Func<ReadOnlyMemory<byte>, string> OfBytes(SchemaElement column) =>
        column switch
        {
            _ when ScaleOf(column) is { } scale => bytes => Scaled(new BigInteger(bytes.Span, isBigEndian: true), scale),
            { LogicalType.FLOAT16: not null } => bytes => Real((float)BinaryPrimitives.ReadHalfLittleEndian(bytes.Span)),
            { LogicalType.UUID: not null } => bytes => Plain(new Guid(bytes.Span, bigEndian: true)),
            { ConvertedType: ConvertedType.INTERVAL } => bytes => Interval(bytes.Span),
            { Type: PhysicalType.FIXED_LEN_BYTE_ARRAY, LogicalType.STRING: null }
            or { Type: PhysicalType.FIXED_LEN_BYTE_ARRAY, LogicalType: null } => bytes => Convert.ToHexString(bytes.Span),
            _ => bytes => CellText.Clean(System.Text.Encoding.UTF8.GetString(bytes.Span)),
        };

    public static string Real<T>(T number)
        where T : INumberBase<T> => T.IsNaN(number) ? "" : Plain(number);

    private static string Plain<T>(T value)
        where T : IFormattable => value.ToString(null, CultureInfo.InvariantCulture);

    private static Func<long, string>? OfTime(SchemaElement column, PandasHints hints) =>
        column switch
        {
            { LogicalType.TIMESTAMP.Unit: { } unit } => Moments(Nanoseconds(unit)),
            { LogicalType.TIME.Unit: { } unit } => Spans(Nanoseconds(unit)),
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => Moments(Day),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => Moments(Milli),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => Moments(Micro),
            { ConvertedType: ConvertedType.TIME_MILLIS } => Spans(Milli),
            { ConvertedType: ConvertedType.TIME_MICROS } => Spans(Micro),
            _ => hints.NanosecondsPerUnit(column.Name) is { } unit ? Spans(unit) : null,
        };

    // A count outside the calendar, as databases write for infinity, is missing.
    private static Func<long, string> Moments(long unit) =>
        count =>
            Ticks(count, unit) + DateTime.UnixEpoch.Ticks is var ticks && ticks >= 0 && ticks <= DateTime.MaxValue.Ticks
                ? IsoText.Of(new DateTime((long)ticks), withTime: unit != Day)
                : "";

    private static Func<long, string> Spans(long unit) =>
        count =>
            Ticks(count, unit) is var ticks && Int128.Abs(ticks) < long.MaxValue ? IsoText.Of(new TimeSpan((long)ticks)) : "";

    private static Int128 Ticks(long count, long unit) => (Int128)count * unit / TimeSpan.NanosecondsPerTick;

    private static long Nanoseconds(TimeUnit unit) =>
        unit.MILLIS is not null ? Milli
        : unit.MICROS is not null ? Micro
        : 1;

    private static string Interval(ReadOnlySpan<byte> bytes)
    {
        double months = BinaryPrimitives.ReadInt32LittleEndian(bytes);
        double days = BinaryPrimitives.ReadInt32LittleEndian(bytes[sizeof(int)..]);
        double milliseconds = BinaryPrimitives.ReadUInt32LittleEndian(bytes[^sizeof(int)..]);
        return IsoText.Of(TimeSpan.FromDays((months * DaysPerMonth) + days) + TimeSpan.FromMilliseconds(milliseconds));
    }

    private static int? ScaleOf(SchemaElement column)
    {
        int? scale = column.LogicalType?.DECIMAL?.Scale
            ?? (column.ConvertedType == ConvertedType.DECIMAL ? column.Scale ?? 0 : null);
        ThriftScanner.Require(scale is null or (>= 0 and <= LargestScale));
        return scale;
    }

    private static string Scaled(BigInteger unscaled, int scale)
    {
        string digits = Plain(BigInteger.Abs(unscaled)).PadLeft(scale + 1, '0');
        return (unscaled.Sign < 0 ? "-" : "") + (scale == 0 ? digits : digits.Insert(digits.Length - scale, "."));
    }
}
