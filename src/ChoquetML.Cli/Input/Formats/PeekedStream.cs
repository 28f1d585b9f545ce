namespace ChoquetML.Cli.Input.Formats;

/// <summary>Shows the start of a stream before it is read, so that formats are detected on pipes too.</summary>
internal sealed class PeekedStream : Stream
{
    private const int HeadBytes = 1 << 20;
    private readonly Stream rest;
    private readonly CancellationToken cancellation;
    private readonly byte[] head;
    private readonly int headLength;
    private int served;

    public PeekedStream(Stream stream, CancellationToken cancellation)
    {
        rest = stream;
        this.cancellation = cancellation;
        head = GC.AllocateUninitializedArray<byte>(
            stream.CanSeek && stream.Length > 0 ? (int)Math.Min(HeadBytes, stream.Length + 1) : HeadBytes
        );
        headLength = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
    }

    public ReadOnlySpan<byte> Head => head.AsSpan(0, headLength);

    public bool HeadIsAll => headLength < head.Length;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        if (served == headLength)
        {
            return HeadIsAll ? 0 : rest.Read(buffer, offset, count);
        }

        int taken = Math.Min(count, headLength - served);
        Array.Copy(head, served, buffer, offset, taken);
        served += taken;
        return taken;
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
