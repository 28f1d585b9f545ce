namespace ChoquetML.Cli.Reports.Files;

/// <summary>The process's standard output and error, and what a failure of each means.</summary>
internal static class StandardStreams
{
    public const int Output = 1;

    private const int Error = 2;

    /// <summary>Standard output. It throws <see cref="OutputClosedException"/> once its reader has gone.</summary>
    public static Stream OpenOutput() =>
        new GuardedStream(OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new DescriptorStream(Output), error =>
            throw (
                error.HResult == Unix.BrokenPipe
                    ? new OutputClosedException()
                    : (Exception)WriteFailure.Explain("standard output", error)
            )
        );

    /// <summary>Standard error. What cannot be written is dropped, since a lost note must not cost the results.</summary>
    public static Stream OpenError() =>
        new GuardedStream(OperatingSystem.IsWindows() ? Console.OpenStandardError() : new DescriptorStream(Error), _ => { });

    /// <summary>A token that is cancelled when standard output loses its reader, even if nothing has been written yet.</summary>
    public static CancellationToken WatchOutput()
    {
        if (OperatingSystem.IsWindows())
        {
            return CancellationToken.None;
        }

        var closed = new CancellationTokenSource();
        new Thread(Watch) { IsBackground = true }.Start();
        return closed.Token;

        void Watch()
        {
            if (!Unix.IsInherited(Output) || Unix.WaitUntilUnread(Output))
            {
                closed.Cancel();
            }
        }
    }
}
