using System.Buffers.Binary;
using System.Numerics;
using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using PhysicalType = Parquet.Meta.Type;

namespace ChoquetML.Data.Formats.Columnar;

/// <summary>
/// Reads one column of a Parquet file, of values or of lists of them, as text. Parquet.Net gives the stored numbers and bytes, since
/// its own conversions cover only some encodings, and only part of the range of dates and decimals.
/// </summary>
/// <param name="leaf">The column, by its physical type.</param>
/// <param name="type">What its values stand for.</param>
/// <param name="numpyType">What pandas adds to that.</param>
internal sealed class ParquetColumn(string name, DataField leaf, SchemaElement type, string? numpyType)
{
    // In nanoseconds.
    private const long Micro = 1_000;
    private const long Milli = 1_000_000;
    private const long Second = 1_000_000_000;
    private const long Day = 86_400 * Second;
    private const int DaysPerMonth = 30;

    public string Name => name;

    public bool IsList => leaf.MaxRepetitionLevel > 0;

    public bool IsNumber =>
        !IsList && OfTime is null && (IsStoredAsNumber || type.LogicalType?.FLOAT16 is not null || Scale is not null);

    private bool IsStoredAsNumber =>
        type.Type is PhysicalType.INT32 or PhysicalType.INT64 or PhysicalType.FLOAT or PhysicalType.DOUBLE;

    private int? Scale =>
        type.LogicalType?.DECIMAL?.Scale ?? (type.ConvertedType == ConvertedType.DECIMAL ? type.Scale ?? 0 : null);

    private Func<long, string>? OfTime =>
        type switch
        {
            { LogicalType.TIMESTAMP: { } stamp } => Moments(Nanoseconds(stamp.Unit), stamp.IsAdjustedToUTC),
            { LogicalType.TIME.Unit: { } unit } => Spans(Nanoseconds(unit)),
            { LogicalType.DATE: not null } or { ConvertedType: ConvertedType.DATE } => Moments(Day, isUtc: false),
            { ConvertedType: ConvertedType.TIMESTAMP_MILLIS } => Moments(Milli, isUtc: true),
            { ConvertedType: ConvertedType.TIMESTAMP_MICROS } => Moments(Micro, isUtc: true),
            _ when type.ConvertedType == ConvertedType.TIME_MILLIS || numpyType == "timedelta64[ms]" => Spans(Milli),
            _ when type.ConvertedType == ConvertedType.TIME_MICROS || numpyType == "timedelta64[us]" => Spans(Micro),
            _ when numpyType == "timedelta64[s]" => Spans(Second),
            _ => numpyType == "timedelta64[ns]" ? Spans(1) : null,
        };

    private Func<long, string> OfWholeNumbers =>
        OfTime
        ?? type switch
        {
            { LogicalType.INTEGER.IsSigned: false } or { ConvertedType: ConvertedType.UINT_32 or ConvertedType.UINT_64 } =>
                type.Type == PhysicalType.INT32 ? number => Plain((uint)number) : number => Plain((ulong)number),
            _ when Scale is { } scale => number => Scaled(number, scale),
            _ => Plain,
        };

    private Func<ReadOnlyMemory<byte>, string> OfBytes =>
        type switch
        {
            _ when Scale is { } scale => bytes => Scaled(new BigInteger(bytes.Span, isBigEndian: true), scale),
            { LogicalType.FLOAT16: not null } => bytes => Plain((float)BinaryPrimitives.ReadHalfLittleEndian(bytes.Span)),
            { LogicalType.UUID: not null } => bytes => new Guid(bytes.Span, bigEndian: true).ToString(),
            { ConvertedType: ConvertedType.INTERVAL } => bytes => Interval(bytes.Span),
            { Type: PhysicalType.FIXED_LEN_BYTE_ARRAY, LogicalType: null or { STRING: null } } => bytes =>
                Convert.ToHexString(bytes.Span),
            _ => bytes => CellText.Clean(System.Text.Encoding.UTF8.GetString(bytes.Span)),
        };

    /// <summary>Whether the column holds something like pictures. Older writers store text as plain bytes too.</summary>
    public bool IsBinaryIn(ParquetRowGroupReader group)
    {
        bool isBytes = type is { Type: PhysicalType.BYTE_ARRAY, ConvertedType: null or ConvertedType.BSON };
        bool isUntyped = type.LogicalType is null or { STRING: null, ENUM: null, JSON: null, DECIMAL: null };
        static int SignOfBinary(string cell) => cell.Any(c => c is < '\t' or '\uFFFD') ? 1 : -1;
        return isBytes && isUntyped && Read(group).Where(cell => cell.Length > 0).Sum(SignOfBinary) > 0;
    }

    /// <summary>Reads a row group's values at once, and gives their texts as they are asked for.</summary>
    public IEnumerable<string> Read(ParquetRowGroupReader group)
    {
        var whole = OfWholeNumbers;
        return type.Type switch
        {
            PhysicalType.BOOLEAN => Read<bool>(group, flag => flag ? "true" : "false"),
            PhysicalType.INT32 => Read<int>(group, number => whole(number)),
            PhysicalType.INT64 => Read(group, whole),
            PhysicalType.INT96 => Read<DateTime>(group, instant => IsoText.Of(new DateTimeOffset(instant.Ticks, TimeSpan.Zero))),
            PhysicalType.FLOAT => Read<float>(group, Plain),
            PhysicalType.DOUBLE => Read<double>(group, Plain),
            _ => Read(group, OfBytes),
        };
    }

    private static string Plain<T>(T number)
        where T : INumberBase<T> => T.IsNaN(number) ? "" : number.ToString(null, CultureInfo.InvariantCulture);

    // A count outside the calendar, as databases write for infinity, is missing.
    private static Func<long, string> Moments(long unit, bool isUtc) =>
        count =>
            Ticks(count, unit) + DateTime.UnixEpoch.Ticks is var ticks && (ticks < 0 || ticks > DateTime.MaxValue.Ticks) ? ""
            : isUtc ? IsoText.Of(new DateTimeOffset((long)ticks, TimeSpan.Zero))
            : IsoText.Of(new DateTime((long)ticks), withTime: unit != Day);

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

    private static string Scaled(BigInteger unscaled, int scale)
    {
        string digits = Plain(BigInteger.Abs(unscaled)).PadLeft(scale + 1, '0');
        return (unscaled.Sign < 0 ? "-" : "") + (scale == 0 ? digits : digits.Insert(digits.Length - scale, "."));
    }

    private IEnumerable<string> Read<T>(ParquetRowGroupReader group, Func<T, string> format)
        where T : struct
    {
        // Parquet.Net misreads these two without an error.
        var chunk = group.GetMetadata(leaf)!.MetaData!;
        bool isRunLength = type.Type == PhysicalType.BOOLEAN && !chunk.Encodings.Contains(Encoding.PLAIN);
        bool isSplit = type.Type == PhysicalType.FIXED_LEN_BYTE_ARRAY && chunk.Encodings.Contains(Encoding.BYTE_STREAM_SPLIT);
        if (isRunLength || isSplit)
        {
            string what = isRunLength ? "run-length booleans" : "split bytes of fixed length";
            throw new ParquetFault($"{Phrase.Quote(name)} has {what}");
        }

        long count = chunk.NumValues <= FileLimits.Cells ? chunk.NumValues : throw new ParquetFault("a row group is too large");
        var (values, definitions, repetitions) = (new T[count], new int[count], new int[IsList ? count : 0]);
        var reading = group.ReadRawAsync<T>(leaf, values, definitions, IsList ? repetitions : default(Memory<int>?));
        reading.AsTask().GetAwaiter().GetResult();

        // The values stand close together. An entry has one if its definition level is the highest,
        // and starts a row if its repetition level is 0.
        var items = new List<string>();
        for (int entry = 0, next = 0; entry < count; entry++)
        {
            string text = definitions[entry] == leaf.MaxDefinitionLevel ? format(values[next++]) : "";
            if (repetitions.Length == 0)
            {
                yield return text;
                continue;
            }

            items.Add(text);
            if (entry + 1 == count || repetitions[entry + 1] == 0)
            {
                yield return NestedValues.Join(items);
                items.Clear();
            }
        }
    }
}

/// <summary>Why a Parquet file cannot be read, as a clause that users may see. A library's own messages mean nothing to them.</summary>
internal sealed class ParquetFault(string clause) : Exception(clause);
