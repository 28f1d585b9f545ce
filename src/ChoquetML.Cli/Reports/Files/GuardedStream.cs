namespace ChoquetML.Cli.Reports.Files;

/// <summary>Hands a stream's failures to write to one handler, which tells them from those of the work that feeds it.</summary>
/// <param name="inner">A stream without a buffer, so that only a write can fail. It is left open.</param>
/// <param name="onFailure">Throws what the failure means, or returns to have it ignored.</param>
internal sealed class GuardedStream(Stream inner, Action<Exception> onFailure) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => true;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => inner.Position = value;
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        try
        {
            inner.Write(buffer, offset, count);
        }
        catch (Exception error) when (WriteFailure.Is(error))
        {
            onFailure(error);
        }
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void SetLength(long value) => inner.SetLength(value);
}
