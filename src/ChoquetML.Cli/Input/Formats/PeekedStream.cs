namespace ChoquetML.Cli.Input.Formats;

/// <summary>Shows the start of a stream before it is read, so that formats are detected on pipes too.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private const int HeadBytes = 1 << 20;
    private const int ChunkBytes = 1 << 16;

    private readonly Stream rest;
    private readonly CancellationToken cancellation;
    private readonly byte[] head;
    private readonly int headLength;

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

    public long BytesServed { get; private set; }

    public override int Read(byte[] buffer, int offset, int count)
    {
        cancellation.ThrowIfCancellationRequested();
        int taken;
        if (BytesServed < headLength)
        {
            taken = Math.Min(count, headLength - (int)BytesServed);
            Array.Copy(head, BytesServed, buffer, offset, taken);
        }
        else
        {
            taken = HeadIsAll ? 0 : rest.Read(buffer, offset, count);
        }

        BytesServed += taken;
        return taken;
    }

    /// <summary>All the bytes, for a format that is not read from start to end, in place of reading this stream.</summary>
    public Stream ToSeekable(string name)
    {
        if (HeadIsAll)
        {
            return new MemoryStream(head, 0, headLength, writable: false);
        }

        if (rest.CanSeek)
        {
            rest.Position = 0;
            return rest;
        }

        var content = new MemoryStream();
        var chunk = new byte[ChunkBytes];
        while (Read(chunk, 0, chunk.Length) is > 0 and int read)
        {
            if (BytesServed > Limits.BufferedBytes)
            {
                throw new BadDataException(
                    $"{name} passes the limit of {Limits.BufferedBytes >> 30} GB for this format in a pipe or a packed file. Save it as a plain file first."
                );
            }

            content.Write(chunk, 0, read);
        }

        content.Position = 0;
        return content;
    }
}
