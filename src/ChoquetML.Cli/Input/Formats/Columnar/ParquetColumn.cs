using System.Globalization;
using Parquet;
using Parquet.File.Values.Primitives;
using Parquet.Schema;

namespace ChoquetML.Cli.Input.Formats.Columnar;

/// <summary>Reads one flat column of a Parquet file as text.</summary>
/// <param name="field">The column.</param>
/// <param name="meaning">What its whole numbers stand for, if not for themselves.</param>
internal sealed class ParquetColumn(DataField field, CountMeaning? meaning)
{
    private const int DaysPerMonth = 30;

    public DataField Field { get; } = field;

    public bool IsNumber { get; } =
        meaning?.IsNumber
        ?? (System.Type.GetTypeCode(field.ClrType) is >= TypeCode.SByte and <= TypeCode.Decimal || field.ClrType == typeof(Half));

    /// <summary>Reads a row group's values at once, and gives their texts as they are asked for.</summary>
    public IEnumerator<string> Read(ParquetRowGroupReader group, CancellationToken cancellation)
    {
        IEnumerator<string> As<T>(Func<T, string> format)
            where T : struct
        {
            var values = new T[group.RowCount];
            int[]? levels = Field.MaxDefinitionLevel > 0 ? new int[group.RowCount] : null;
            group
                .ReadRawAsync<T>(Field, values, levels is null ? default(Memory<int>?) : levels, null, cancellation)
                .AsTask()
                .GetAwaiter()
                .GetResult();
            return Texts(values, levels, format);
        }

        return System.Type.GetTypeCode(Field.ClrType) switch
        {
            TypeCode.Boolean => As<bool>(flag => flag ? "true" : "false"),
            TypeCode.SByte => As<sbyte>(Plain),
            TypeCode.Byte => As<byte>(Plain),
            TypeCode.Int16 => As<short>(Plain),
            TypeCode.UInt16 => As<ushort>(Plain),
            TypeCode.Int32 => As<int>(count => meaning?.Format(count) ?? Plain(count)),
            TypeCode.UInt32 => As<uint>(Plain),
            TypeCode.Int64 => As<long>(count => meaning?.Format(count) ?? Plain(count)),
            TypeCode.UInt64 => As<ulong>(Plain),
            TypeCode.Single => As<float>(number => float.IsNaN(number) ? "" : Plain(number)),
            TypeCode.Double => As<double>(number => double.IsNaN(number) ? "" : Plain(number)),
            TypeCode.Decimal => As<decimal>(Plain),
            TypeCode.DateTime => As<DateTime>(moment => IsoText.Of(moment, withTime: true)),
            _ when Field.ClrType == typeof(Half) => As<Half>(number => Half.IsNaN(number) ? "" : Plain(number)),
            _ when Field.ClrType == typeof(Guid) => As<Guid>(Plain),
            _ when Field.ClrType == typeof(Interval) => As<Interval>(Duration),
            _ when Field.ClrType == typeof(ReadOnlyMemory<byte>) => As<ReadOnlyMemory<byte>>(bytes =>
                Convert.ToHexString(bytes.Span)
            ),
            _ => As<ReadOnlyMemory<char>>(text => CellText.Clean(text.ToString())),
        };
    }

    // The values stand close together, and a level of 0 marks a row without one.
    private static IEnumerator<string> Texts<T>(T[] values, int[]? levels, Func<T, string> format)
    {
        int next = 0;
        for (int row = 0; row < values.Length; row++)
        {
            bool hasValue = levels is null || levels[row] > 0;
            yield return hasValue ? format(values[next]) : "";
            next += hasValue ? 1 : 0;
        }
    }

    private static string Plain<T>(T value)
        where T : IFormattable => value.ToString(null, CultureInfo.InvariantCulture);

    private static string Duration(Interval span) =>
        IsoText.Of(TimeSpan.FromDays(((double)span.Months * DaysPerMonth) + span.Days) + TimeSpan.FromMilliseconds(span.Millis));
}
