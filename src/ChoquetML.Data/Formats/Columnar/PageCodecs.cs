using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Parquet.Meta;
using Snappier;

namespace ChoquetML.Data.Formats.Columnar;

/// <summary>Unpacks a Parquet page to exactly the size that its header declares.</summary>
internal static class PageCodecs
{
    private const int HadoopFrameBytes = 8;

    public static byte[] Unpack(CompressionCodec codec, byte[] packed, int size)
    {
        if (codec == CompressionCodec.UNCOMPRESSED || size == 0)
        {
            return size == 0 ? [] : packed;
        }

        var bytes = GC.AllocateUninitializedArray<byte>(size);
        int written = codec switch
        {
            CompressionCodec.SNAPPY => Snappy.GetUncompressedLength(packed) == size ? Snappy.Decompress(packed, bytes) : 0,
            CompressionCodec.GZIP => Fill(bytes, new GZipStream(new MemoryStream(packed), CompressionMode.Decompress)),
            CompressionCodec.BROTLI => Fill(bytes, new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress)),
            CompressionCodec.ZSTD => Fill(bytes, new ZstdSharp.DecompressionStream(new MemoryStream(packed))),
            CompressionCodec.LZ4 when packed.Length > HadoopFrameBytes && BinaryPrimitives.ReadInt32BigEndian(packed) == size =>
                LZ4Codec.Decode(packed.AsSpan(HadoopFrameBytes), bytes),
            CompressionCodec.LZ4 or CompressionCodec.LZ4_RAW => LZ4Codec.Decode(packed, bytes),
            _ => throw new ParquetFault($"it is packed with {codec} rather than Snappy, gzip, Brotli, Zstandard or LZ4"),
        };
        ThriftScanner.Require(written == size);
        return bytes;
    }

    private static int Fill(byte[] bytes, Stream unpacked)
    {
        using (unpacked)
        {
            return unpacked.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        }
    }
}
