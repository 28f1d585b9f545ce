using System.Buffers.Binary;
using Parquet.Meta;
using static ChoquetML.Cli.Input.Formats.Columnar.ThriftScanner;

namespace ChoquetML.Cli.Input.Formats.Columnar;

/// <summary>Holds the sizes that a Parquet file declares to the file and to the limits, before anything is allocated for them.</summary>
internal static class ParquetGuard
{
    private const int TrailerBytes = 8;

    // A Zstandard frame that does not state its size is reckoned in whole blocks, and a writer may end some early.
    private const ulong ZstdSlack = 4 << 20;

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
    private const int IsPacked = 7;

    public static void CheckFooter(Stream file)
    {
        Span<byte> trailer = stackalloc byte[TrailerBytes];
        long end = file.Length - TrailerBytes;
        file.Position = Math.Max(end, 0);
        if (file.ReadAtLeast(trailer, TrailerBytes, throwOnEndOfStream: false) < TrailerBytes || !trailer.EndsWith("PAR1"u8))
        {
            throw new InvalidDataException("it is cut short");
        }

        long length = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
        Require(length <= end);
        file.Position = end - length;
        new ThriftScanner(file, end).ReadStruct(ThriftShapes.Footer);
    }

    /// <summary>Walks the pages of one column of a row group, and gives the bytes that they unpack to.</summary>
    public static long CheckPages(Stream file, ColumnMetaData column, long rows)
    {
        Require(column.NumValues == rows);
        long[] starts = [column.DictionaryPageOffset ?? 0, column.DataPageOffset, column.IndexPageOffset ?? 0];
        long next = starts.Where(start => start != 0).DefaultIfEmpty().Min();
        long end = file.Length;
        long bytes = 0;
        long values = 0;
        while (values < rows)
        {
            Require(next > 0 && next < end);
            file.Position = next;
            var page = new ThriftScanner(file, end).ReadStruct(ThriftShapes.PageHeader);
            long packed = page.Numbers[PackedSize];
            long unpacked = page.Numbers[UnpackedSize];
            Require(
                packed >= 0 && packed <= end - file.Position && unpacked is >= 0 and <= int.MaxValue && page.Structs.Count == 1
            );
            next = file.Position + packed;
            bytes += unpacked;

            var (kind, header) = page.Structs.Single();
            long count = header.Numbers[ValueCount];
            Require(count >= 0 && count <= (kind == DictionaryHeader ? Math.Min(unpacked * 8, FileLimits.Rows) : rows - values));
            if (
                column.Type == Parquet.Meta.Type.BOOLEAN
                && header.Numbers[kind == DataHeaderV2 ? ValueEncodingV2 : ValueEncoding] == (long)Encoding.RLE
            )
            {
                // Parquet.Net would read every value as false.
                throw new NotSupportedException(
                    $"the booleans of {Wording.Quote(column.PathInSchema[0])} are run-length encoded; write version 1 data pages, or whole numbers"
                );
            }

            values += kind is DataHeader or DataHeaderV2 ? count : 0;
            if (kind != DataHeaderV2 || header.Numbers.GetValueOrDefault(IsPacked, 1) == 1)
            {
                file.Position += kind == DataHeaderV2 ? header.Numbers[DefinitionBytes] : 0;
                Require(file.Position >= next || SizeInPackedData(file, next, column.Codec) <= (ulong)unpacked);
            }
        }

        return bytes;
    }

    // These codecs state the size again, and it is their own figure that they allocate.
    private static ulong SizeInPackedData(Stream file, long end, CompressionCodec codec)
    {
        if (codec != CompressionCodec.ZSTD)
        {
            return codec == CompressionCodec.SNAPPY ? new ThriftScanner(file, end).ReadUnsigned() : 0;
        }

        var frames = new byte[end - file.Position];
        file.ReadExactly(frames);
        ulong bound = ZstdSharp.Decompressor.GetDecompressedSize(frames);
        return bound - Math.Min(bound, ZstdSlack);
    }
}
