using System.Buffers.Binary;
using Parquet.Meta;
using Parquet.Schema;
using static ChoquetML.Data.Formats.Columnar.ThriftScanner;

namespace ChoquetML.Data.Formats.Columnar;

/// <summary>
/// Stands between a Parquet file and Parquet.Net, which trusts every size that a file declares and misreads some kinds of page.
/// It is shown the checked footer, and then one column chunk at a time, as uncompressed pages of version 1.
/// </summary>
internal sealed class ParquetPages(Stream file)
{
    private const int TrailerBytes = 8;

    // The ids of the fields of a page's header, and of the header of its kind.
    private const int UnpackedSize = 2;
    private const int PackedSize = 3;
    private const int DataHeader = 5;
    private const int DictionaryHeader = 7;
    private const int DataHeaderV2 = 8;
    private const int ValueCount = 1;
    private const int ValueEncoding = 2;
    private const int ValueEncodingV2 = 4;
    private const int DefinitionBytes = 5;
    private const int RepetitionBytes = 6;
    private const int IsPacked = 7;

    /// <summary>What Parquet.Net reads.</summary>
    public MemoryStream Shown { get; } = new();

    public static ReadOnlySpan<byte> Magic => "PAR1"u8;

    public void ShowFooter()
    {
        long end = file.Length - TrailerBytes;
        byte[] trailer = end >= 0 ? ReadAt(end, TrailerBytes) : [];
        if (!trailer.AsSpan().EndsWith(Magic))
        {
            throw new ParquetFault("it is cut short");
        }

        long length = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
        Require(length <= Math.Min(end, FileLimits.BufferedBytes));
        file.Position = end - length;
        new ThriftScanner(file, end).ReadStruct(ThriftShapes.Footer);
        Shown.Write(Magic);
        Shown.Write(ReadAt(end - length, length + TrailerBytes));
    }

    /// <summary>The bytes that a column chunk unpacks to.</summary>
    public long SizeOf(ColumnMetaData chunk) => PagesOf(chunk).Sum(page => (long)page.Unpacked);

    /// <summary>Shows a column chunk in place of whatever was shown, and gives the metadata that describes it there.</summary>
    public ColumnMetaData Show(ColumnMetaData chunk, DataField field)
    {
        Shown.SetLength(Magic.Length);
        Shown.Position = Magic.Length;
        foreach (var page in PagesOf(chunk))
        {
            Write(
                page,
                page.Kind == DataHeaderV2 ? UnpackV2(page, chunk.Codec, field) : UnpackV1(page, chunk.Codec, field),
                field
            );
        }

        // An empty header stops a reader that a damaged page has left short of values.
        Shown.WriteByte(0);
        return new()
        {
            Type = chunk.Type,
            PathInSchema = chunk.PathInSchema,
            NumValues = chunk.NumValues,
            DataPageOffset = Magic.Length,
        };
    }

    private IEnumerable<Page> PagesOf(ColumnMetaData chunk)
    {
        long[] starts = [chunk.DictionaryPageOffset ?? 0, chunk.DataPageOffset, chunk.IndexPageOffset ?? 0];
        long next = starts.Where(start => start != 0).DefaultIfEmpty().Min();
        long end = file.Length;
        long valuesLeft = chunk.NumValues;
        while (valuesLeft > 0)
        {
            Require(next > 0 && next < end);
            file.Position = next;
            var page = new ThriftScanner(file, end).ReadStruct(ThriftShapes.PageHeader);
            long start = file.Position;
            long packed = page.Numbers[PackedSize];
            long unpacked = page.Numbers[UnpackedSize];
            Require(packed >= 0 && packed <= end - start && unpacked is >= 0 and <= int.MaxValue);

            var (kind, header) = page.Structs.Single();
            long count = header.Numbers[ValueCount];
            Require(count >= 0 && count <= (kind == DictionaryHeader ? Math.Min(unpacked * 8, FileLimits.Rows) : valuesLeft));
            valuesLeft -= kind == DictionaryHeader ? 0 : count;
            next = start + packed;
            yield return new(kind, header.Numbers, start, checked((int)packed), (int)unpacked);
        }
    }

    private Content UnpackV1(Page page, CompressionCodec codec, DataField field)
    {
        Memory<byte> rest = PageCodecs.Unpack(codec, ReadAt(page.Start, page.Packed), page.Unpacked);
        Memory<byte> TakeLevels(int highest)
        {
            if (highest == 0 || page.Kind == DictionaryHeader)
            {
                return default;
            }

            var levels = rest.Slice(sizeof(int), BinaryPrimitives.ReadInt32LittleEndian(rest.Span));
            rest = rest[(sizeof(int) + levels.Length)..];
            return levels;
        }

        var repetitions = TakeLevels(field.MaxRepetitionLevel);
        var definitions = TakeLevels(field.MaxDefinitionLevel);
        return new(repetitions, definitions, rest, (Encoding)page.Header[ValueEncoding]);
    }

    // Version 2 keeps the levels in front of the packed values, and their lengths in the header.
    private Content UnpackV2(Page page, CompressionCodec codec, DataField field)
    {
        byte[] bytes = ReadAt(page.Start, page.Packed);
        int repetitionsEnd = checked((int)page.Header[RepetitionBytes]);
        int levelsEnd = checked(repetitionsEnd + (int)page.Header[DefinitionBytes]);
        bool isPacked = page.Header.GetValueOrDefault(IsPacked, 1) == 1;
        return new(
            field.MaxRepetitionLevel > 0 ? bytes.AsMemory(..repetitionsEnd) : default,
            field.MaxDefinitionLevel > 0 ? bytes.AsMemory(repetitionsEnd..levelsEnd) : default,
            PageCodecs.Unpack(isPacked ? codec : CompressionCodec.UNCOMPRESSED, bytes[levelsEnd..], page.Unpacked - levelsEnd),
            (Encoding)page.Header[ValueEncodingV2]
        );
    }

    private void Write(Page page, Content content, DataField field)
    {
        var (values, encoding) = InKnownEncoding(content, field.SchemaElement!);
        var levels = Array.FindAll([content.Repetitions, content.Definitions], part => !part.IsEmpty);
        long size = levels.Sum(part => sizeof(int) + part.Length) + values.Length;
        bool isDictionary = page.Kind == DictionaryHeader;

        using var writer = new BinaryWriter(Shown, System.Text.Encoding.UTF8, leaveOpen: true);
        WriteFields(writer, (long)(isDictionary ? PageType.DICTIONARY_PAGE : PageType.DATA_PAGE), size, size);
        WriteFieldHeader(writer, (isDictionary ? DictionaryHeader : DataHeader) - PackedSize, ThriftType.Struct);
        WriteFields(writer, page.Header[ValueCount], (long)encoding);
        WriteFields(writer, isDictionary ? [] : [(long)Encoding.RLE, (long)Encoding.RLE]);
        writer.Write([(byte)ThriftType.Stop, (byte)ThriftType.Stop]);
        foreach (var part in levels)
        {
            writer.Write(part.Length);
            writer.Write(part.Span);
        }

        writer.Write(values.Span);
    }

    // Parquet.Net expects no length before run-length booleans, and joins the split bytes of numbers only.
    private static (Memory<byte> Values, Encoding Encoding) InKnownEncoding(Content content, SchemaElement column) =>
        (content.Encoding, column.Type) switch
        {
            _ when content.Values.IsEmpty => (content.Values, Encoding.PLAIN),
            (Encoding.RLE, Parquet.Meta.Type.BOOLEAN) => (content.Values[sizeof(int)..], Encoding.RLE),
            (Encoding.BYTE_STREAM_SPLIT, Parquet.Meta.Type.FIXED_LEN_BYTE_ARRAY) => (
                Interleave(content.Values.Span, column.TypeLength!.Value),
                Encoding.PLAIN
            ),
            _ => (content.Values, content.Encoding),
        };

    private static byte[] Interleave(ReadOnlySpan<byte> streams, int width)
    {
        var joined = new byte[streams.Length];
        int count = streams.Length / width;
        for (int i = 0; i < joined.Length; i++)
        {
            joined[i] = streams[(i % width * count) + (i / width)];
        }

        return joined;
    }

    // Thrift's compact protocol gives each field's id as a step from the last, and doubles a number that is not negative.
    private static void WriteFields(BinaryWriter writer, params long[] numbers)
    {
        foreach (long number in numbers)
        {
            WriteFieldHeader(writer, step: 1, ThriftType.Int32);
            writer.Write7BitEncodedInt64(number * 2);
        }
    }

    private static void WriteFieldHeader(BinaryWriter writer, int step, ThriftType type) =>
        writer.Write((byte)((step << 4) | (int)type));

    private byte[] ReadAt(long start, long length)
    {
        var bytes = new byte[length];
        file.Position = start;
        file.ReadExactly(bytes);
        return bytes;
    }

    private sealed record Page(long Kind, Dictionary<long, long> Header, long Start, int Packed, int Unpacked);

    private sealed record Content(Memory<byte> Repetitions, Memory<byte> Definitions, Memory<byte> Values, Encoding Encoding);
}
