using System.IO.Compression;
using System.IO.Hashing;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>The bytes inside a gzip or a zip file. Damage, and growth that no real table shows, are errors.</summary>
internal sealed class UnpackedStream : ForwardStream
{
    private readonly Stream unpacked;
    private readonly string name;
    private readonly Func<long> packedBytes;
    private readonly (Crc32 Actual, uint Expected)? checksum;
    private long unpackedBytes;

    public UnpackedStream(PeekedStream gzip, string name)
    {
        this.name = name;
        unpacked = new GZipStream(gzip, CompressionMode.Decompress);
        packedBytes = () => gzip.BytesServed;
    }

    public UnpackedStream(ZipArchiveEntry entry, string name)
    {
        this.name = name;
        unpacked = entry.Open();
        packedBytes = () => entry.CompressedLength;
        checksum = (new Crc32(), entry.Crc32);
    }

    public static void RefuseBomb(string name, double packedBytes, double unpackedBytes)
    {
        if (unpackedBytes > Limits.BytesAtAnyRatio && unpackedBytes > packedBytes * Limits.PackingRatio)
        {
            throw new BadDataException(
                $"{name} unpacks to more than the limit of {Limits.PackingRatio} times its size. If you trust it, unpack it first."
            );
        }
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read;
        try
        {
            read = unpacked.Read(buffer, offset, count);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }

        unpackedBytes += read;
        RefuseBomb(name, packedBytes(), unpackedBytes);
        if (checksum is var (actual, expected))
        {
            actual.Append(buffer.AsSpan(offset, read));
            if (read == 0 && count > 0 && actual.GetCurrentHashAsUInt32() != expected)
            {
                throw Damaged(null);
            }
        }

        return read;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            unpacked.Dispose();
        }

        base.Dispose(disposing);
    }

    private BadDataException Damaged(Exception? cause) =>
        new($"{name} is a {(checksum is null ? "gzip" : "zip")} file that is damaged or cut short. Copy it again.", cause);
}
