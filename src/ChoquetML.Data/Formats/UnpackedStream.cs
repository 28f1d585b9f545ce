using System.IO.Compression;
using System.IO.Hashing;

namespace ChoquetML.Data.Formats;

/// <summary>The bytes inside a gzip or a zip file. Damage, and growth that no real table shows, are errors.</summary>
internal sealed class UnpackedStream : ForwardStream
{
    private readonly Stream _unpacked;
    private readonly string _name;
    private readonly Func<long> _packedBytes;
    private readonly (Crc32 Actual, uint Expected)? _checksum;
    private long _unpackedBytes;

    public UnpackedStream(PeekedStream gzip, string name)
    {
        _name = name;
        _unpacked = new GZipStream(new EndGuard(gzip), CompressionMode.Decompress);
        _packedBytes = () => gzip.BytesServed;
    }

    public UnpackedStream(ZipArchiveEntry entry, string name)
    {
        _name = name;
        _unpacked = entry.Open();
        _packedBytes = () => entry.CompressedLength;
        _checksum = (new Crc32(), entry.Crc32);
    }

    public static void RefuseBomb(string name, double packedBytes, double unpackedBytes)
    {
        if (unpackedBytes > FileLimits.BytesAtAnyRatio && unpackedBytes > packedBytes * FileLimits.PackingRatio)
        {
            throw new TableException(
                $"{name} unpacks to more than the limit of {FileLimits.PackingRatio} times its size. If you trust it, unpack it first."
            );
        }
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        int read;
        try
        {
            read = _unpacked.Read(buffer, offset, count);
        }
        catch (InvalidDataException error)
        {
            throw Damaged(error);
        }

        _unpackedBytes += read;
        RefuseBomb(_name, _packedBytes(), _unpackedBytes);
        if (_checksum is var (actual, expected))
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
            _unpacked.Dispose();
        }

        base.Dispose(disposing);
    }

    private TableException Damaged(Exception? cause) =>
        new($"{_name} is a {(_checksum is null ? "gzip" : "zip")} file that is damaged or cut short. Copy it again.", cause);

    /// <summary>
    /// <see cref="GZipStream"/> takes a file that is cut short for a shorter one. It stops at a stray byte after a whole file, so
    /// only a cut one makes it ask for more.
    /// </summary>
    private sealed class EndGuard(Stream packed) : ForwardStream
    {
        private bool _hasEnded;

        public override int Read(byte[] buffer, int offset, int count)
        {
            int read = packed.Read(buffer, offset, count);
            if (read > 0 || count == 0)
            {
                return read;
            }

            buffer[offset] = _hasEnded ? throw new InvalidDataException("The data ends early.") : byte.MinValue;
            _hasEnded = true;
            return 1;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
            {
                packed.Dispose();
            }

            base.Dispose(disposing);
        }
    }
}
