namespace ChoquetML.Data.Formats;

/// <summary>Counts the bytes of a stream, and shows its start before it is read, so that formats are detected on pipes too.</summary>
internal sealed class PeekedStream : Stream
{
    private const int HeadBytes = 1 << 20;
    private readonly Stream _rest;
    private readonly CancellationToken _cancellation;
    private readonly byte[] _head;

    public PeekedStream(Stream stream, CancellationToken cancellation)
    {
        (_rest, _cancellation) = (stream, cancellation);
        _head = new byte[stream.CanSeek && stream.Length > 0 ? Math.Min(HeadBytes, stream.Length) : HeadBytes];
        Array.Resize(ref _head, stream.ReadAtLeast(_head, _head.Length, throwOnEndOfStream: false));
    }

    public ReadOnlySpan<byte> Head => _head;

    public long Count { get; private set; }

    /// <summary>Sees the bytes of each read, which at the end are none, and may throw.</summary>
    public Action<ArraySegment<byte>>? Check { get; set; }

    /// <summary>Whether one more byte follows the end, so that only a reader that wants yet more meets it.</summary>
    public bool AddsStrayByte { get; set; }

    public override bool CanRead => true;
    public override bool CanSeek => false;
    public override bool CanWrite => false;
    public override long Length => throw new NotSupportedException();
    public override long Position
    {
        get => Count;
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        _cancellation.ThrowIfCancellationRequested();
        int read = (int)Math.Clamp(_head.Length - Count, 0, count);
        Head.Slice(read > 0 ? (int)Count : 0, read).CopyTo(buffer.AsSpan(offset));
        read = read > 0 ? read : _rest.Read(buffer, offset, count);
        if (read == 0 && AddsStrayByte)
        {
            (buffer[offset], read, AddsStrayByte) = (0, 1, false);
        }

        Count += read;
        Check?.Invoke(new(buffer, offset, read));
        return read;
    }

    /// <summary>All the bytes, for a format that is not read from start to end, in place of reading this stream.</summary>
    public Stream ToSeekable(string name)
    {
        var content = _rest.CanSeek ? _rest : new MemoryStream();
        if (!_rest.CanSeek)
        {
            Limit(FileLimits.BufferedBytes, name, "this format in a pipe or a packed file. Save it as a plain file first");
            CopyTo(content);
        }

        content.Position = 0;
        return content;
    }

    public void Limit(long mostBytes, string name, string what) =>
        Check += _ =>
        {
            if (Count > mostBytes)
            {
                throw new TableException($"{name} passes the limit of {mostBytes >> 20} MB for {what}.");
            }
        };

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
