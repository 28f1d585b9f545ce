namespace ChoquetML.Cli.Reports.Files;

/// <summary>Writes to a descriptor that the shell opened, and leaves it open.</summary>
/// <remarks>
/// The console's stream hides a broken pipe, and a <see cref="FileStream"/> keeps a position of its own, so that whoever writes to
/// the same file next would write over our output.
/// </remarks>
internal sealed class DescriptorStream(int descriptor) : Stream
{
    private readonly bool _isOpen = Unix.IsInherited(descriptor);

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override void Write(byte[] buffer, int offset, int count)
    {
        if (!_isOpen)
        {
            throw new IOException("The descriptor is closed.", Unix.BrokenPipe);
        }

        Unix.WriteAll(descriptor, buffer.AsSpan(offset, count));
    }

    public override void Flush() { }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
