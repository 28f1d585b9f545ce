namespace ChoquetML.Data.Formats;

/// <summary>Shows the start of a stream before it is read, so that formats are detected on pipes too.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private const int HeadBytes = 1 << 20;
    private const int ChunkBytes = 1 << 16;

    private readonly Stream _rest;
    private readonly CancellationToken _cancellation;
    private readonly byte[] _head;
    private readonly int _headLength;

    public PeekedStream(Stream stream, CancellationToken cancellation)
    {
        _rest = stream;
        _cancellation = cancellation;
        _head = GC.AllocateUninitializedArray<byte>(
            stream.CanSeek && stream.Length > 0 ? (int)Math.Min(HeadBytes, stream.Length + 1) : HeadBytes
        );
        _headLength = stream.ReadAtLeast(_head, _head.Length, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Head => _head.AsSpan(0, _headLength);

    public bool HeadIsAll => _headLength < _head.Length;

    public long BytesServed { get; private set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        _cancellation.ThrowIfCancellationRequested();
        int taken;
        if (BytesServed < _headLength)
        {
            taken = Math.Min(count, _headLength - (int)BytesServed);
            Array.Copy(_head, BytesServed, buffer, offset, taken);
        }
        else
        {
            taken = HeadIsAll ? 0 : _rest.Read(buffer, offset, count);
        }

        BytesServed += taken;
        return taken;
    }

    /// <summary>All the bytes, for a format that is not read from start to end, in place of reading this stream.</summary>
    public Stream ToSeekable(string name)
    {
        if (HeadIsAll)
        {
            return new MemoryStream(_head, 0, _headLength, writable: false);
        }

        if (_rest.CanSeek)
        {
            _rest.Position = 0;
            return _rest;
        }

        var content = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        while (Read(chunk, 0, chunk.Length) is > 0 and int read)
        {
            if (BytesServed > FileLimits.BufferedBytes)
            {
                throw new TableException(
                    $"{name} passes the limit of {FileLimits.BufferedBytes >> 30} GB for this format in a pipe or a packed file. Save it as a plain file first."
                );
            }

            content.Write(chunk, 0, read);
        }

        content.Position = 0;
        return content;
    }
}
