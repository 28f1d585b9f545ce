namespace ChoquetML.Cli.Reports.Files;

/// <summary>Writes to a path that the user gave: a regular file is replaced atomically, and all else is written through.</summary>
internal static class OutputFile
{
    /// <summary>Refuses, before any long work, a path that cannot be written or that is one of the command's inputs.</summary>
    public static void Check(string? path, string flag, params IEnumerable<string?> inputs)
    {
        if (path is null)
        {
            return;
        }

        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new BadUsageException(
                $"{flag} needs the name of a file, but '{path}' is {(path.Length == 0 ? "empty" : "a folder")}."
            );
        }

        switch (Destination.Of(path))
        {
            case Destination.RegularFile file
                when inputs.Any(input => File.Exists(input) && file.IsSameAs(Destination.Of(input))):
                throw new BadUsageException($"{flag} names '{path}', which this command reads. Choose another name.");
            case Destination.RegularFile file:
                Attempt(path, () => new AtomicFile(file.Path)).Dispose();
                if (OperatingSystem.IsWindows())
                {
                    CheckNotHeld(path);
                }

                break;
            case Destination.Descriptor { Number: not StandardStreams.Output } other when !Unix.IsInherited(other.Number):
                throw new BadDataException($"'{path}' cannot be written: nothing is open there. Redirect it, or name a file.");
        }
    }

    /// <summary>Refuses a file that is read-only or open in another program. Windows cannot replace such a file; Unix can.</summary>
    public static void CheckNotHeld(string path)
    {
        if (File.Exists(path))
        {
            Attempt(path, () => File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None)).Dispose();
        }
    }

    public static void Write(string path, Action<Stream> write, CancellationToken cancellation)
    {
        var destination = Destination.Of(path);
        if (destination is not Destination.RegularFile regular)
        {
            using var stream = Attempt(path, () => Open(destination));
            write(Guard(path, stream));
            return;
        }

        using var file = Attempt(path, () => new AtomicFile(regular.Path));
        write(Guard(path, file.Stream));
        cancellation.ThrowIfCancellationRequested();
        try
        {
            file.Commit();
        }
        catch (Exception error) when (WriteFailure.Is(error))
        {
            throw Failure(path, error);
        }
    }

    private static Stream Open(Destination destination) =>
        destination switch
        {
            Destination.Descriptor { Number: StandardStreams.Output } => StandardStreams.OpenOutput(),
            Destination.Descriptor descriptor => new DescriptorStream(descriptor.Number),
            _ => new FileStream(
                ((Destination.PipeOrDevice)destination).Path,
                FileMode.Open,
                FileAccess.Write,
                FileShare.ReadWrite,
                bufferSize: 0
            ),
        };

    private static GuardedStream Guard(string path, Stream stream) => new(stream, error => throw Failure(path, error));

    private static T Attempt<T>(string path, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (WriteFailure.Is(error))
        {
            throw Failure(path, error);
        }
    }

    private static BadDataException Failure(string path, Exception error) => WriteFailure.Explain($"'{path}'", error);
}
