using Parquet;
using Parquet.Meta;
using Parquet.Schema;
using PhysicalType = Parquet.Meta.Type;

namespace ChoquetML.Data.Formats.Columnar;

/// <summary>Reads one column of a Parquet file, of values or of lists of them, as text.</summary>
/// <param name="name">Its name in the table.</param>
/// <param name="leaf">The column, by its physical type.</param>
/// <param name="type">What its values stand for.</param>
/// <param name="hints">What pandas adds to that.</param>
/// <param name="pages">The file.</param>
internal sealed class ParquetColumn(string name, DataField leaf, SchemaElement type, PandasHints hints, ParquetPages pages)
{
    public string Name => name;

    public bool IsList => leaf.MaxRepetitionLevel > 0;

    public bool IsNumber => !IsList && LogicalTypes.IsNumber(type, hints);

    public ColumnMetaData ChunkIn(ParquetRowGroupReader group) => group.GetMetadata(leaf)!.MetaData!;

    /// <summary>Whether the column holds something like pictures, to judge by the values in a row group.</summary>
    public bool IsBinaryIn(ParquetRowGroupReader group, CancellationToken cancellation)
    {
        static bool IsBinary(ReadOnlySpan<byte> bytes) =>
            bytes.ContainsAnyInRange((byte)0, (byte)('\t' - 1)) || !System.Text.Unicode.Utf8.IsValid(bytes);

        if (!LogicalTypes.IsOpaque(type))
        {
            return false;
        }

        if (pages.SizeOf(ChunkIn(group)) > FileLimits.BufferedBytes)
        {
            return true;
        }

        var values = Array.FindAll(Load<ReadOnlyMemory<byte>>(group, cancellation).Values, value => !value.IsEmpty);
        return values.Count(value => IsBinary(value.Span)) * 2 > values.Length;
    }

    /// <summary>Reads a row group's values at once, and gives their texts as they are asked for.</summary>
    public IEnumerator<string> Read(ParquetRowGroupReader group, CancellationToken cancellation)
    {
        IEnumerator<string> As<T>(Func<T, string> format)
            where T : struct => Cells(Load<T>(group, cancellation), format);

        var whole = LogicalTypes.OfWholeNumbers(type, hints);
        return type.Type switch
        {
            PhysicalType.BOOLEAN => As<bool>(flag => flag ? "true" : "false"),
            PhysicalType.INT32 => As<int>(number => whole(number)),
            PhysicalType.INT64 => As(whole),
            PhysicalType.INT96 => As<DateTime>(moment => IsoText.Of(moment, withTime: true)),
            PhysicalType.FLOAT => As<float>(LogicalTypes.Real),
            PhysicalType.DOUBLE => As<double>(LogicalTypes.Real),
            _ => As(LogicalTypes.OfBytes(type)),
        };
    }

    private Chunk<T> Load<T>(ParquetRowGroupReader group, CancellationToken cancellation)
        where T : struct
    {
        var place = group.GetMetadata(leaf)!;
        var stored = place.MetaData!;
        long count = stored.NumValues;
        ThriftScanner.Require(IsList ? count >= group.RowCount : count == group.RowCount);
        place.MetaData = pages.Show(stored, leaf);
        var chunk = new Chunk<T>(new T[count], new int[count], new int[IsList ? count : 0]);
        group
            .ReadRawAsync<T>(
                leaf,
                chunk.Values,
                chunk.Definitions,
                IsList ? chunk.Repetitions : default(Memory<int>?),
                cancellation
            )
            .AsTask()
            .GetAwaiter()
            .GetResult();
        place.MetaData = stored;
        return chunk;
    }

    // The values stand close together. An entry has one if its definition level is the highest,
    // and starts a row if its repetition level is 0.
    private IEnumerator<string> Cells<T>(Chunk<T> chunk, Func<T, string> format)
    {
        var items = new List<string>();
        long length = 0;
        int next = 0;
        for (int entry = 0; entry < chunk.Values.Length; entry++)
        {
            bool hasValue = chunk.Definitions[entry] == leaf.MaxDefinitionLevel;
            string text = hasValue ? format(chunk.Values[next]) : "";
            next += hasValue ? 1 : 0;
            if (!IsList)
            {
                yield return text;
                continue;
            }

            items.Add(text);
            length += text.Length;
            if (entry + 1 == chunk.Values.Length || chunk.Repetitions[entry + 1] == 0 || length > FileLimits.RowLength)
            {
                yield return NestedValues.Join(items);
                items.Clear();
                length = 0;
            }
        }
    }

    private sealed record Chunk<T>(T[] Values, int[] Definitions, int[] Repetitions);
}
