using System.Collections.Concurrent;

namespace ChoquetML.Cli.Reports;

/// <summary>A file that takes its name only once it is complete, so a failure leaves what was there before.</summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly ConcurrentDictionary<string, bool> Drafts = new();
    private readonly string target;
    private readonly string? draft;

    private AtomicFile(string target, string? draft, Stream stream) =>
        (this.target, this.draft, Stream) = (target, draft, stream);

    public Stream Stream { get; }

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

        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        if (inputs.Any(input => File.Exists(input) && Resolve(input).Equals(Resolve(path), comparison)))
        {
            throw new BadUsageException($"{flag} names '{path}', which this command reads. Choose another name.");
        }

        if (!IsDeviceOrPipe(path))
        {
            Create(path).Dispose();
        }
    }

    public static AtomicFile Create(string path)
    {
        try
        {
            if (IsDeviceOrPipe(path))
            {
                return new AtomicFile(path, null, new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite));
            }

            string target = Resolve(path),
                draft = Path.Combine(Path.GetDirectoryName(target)!, $".choquet-{Guid.NewGuid():N}.tmp");
            Drafts[draft] = true;
            var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete);
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            return new AtomicFile(target, draft, stream);
        }
        catch (Exception error) when (error is DirectoryNotFoundException or FileNotFoundException or UnauthorizedAccessException)
        {
            throw new BadDataException(
                $"'{path}' cannot be written: its folder {(error is IOException ? "does not exist. Create it" : "may not be written to. Change that")}, or choose another.",
                error
            );
        }
    }

    public static void Write(string path, Action<Stream> write, CancellationToken cancellation)
    {
        using var file = Create(path);
        write(file.Stream);
        cancellation.ThrowIfCancellationRequested();
        file.Commit();
    }

    /// <summary>Removes unfinished files when the process must end without unwinding.</summary>
    public static void DiscardDrafts()
    {
        foreach (string draft in Drafts.Keys.Where(File.Exists))
        {
            File.Delete(draft);
        }
    }

    public void Commit()
    {
        (Stream as FileStream)?.Flush(flushToDisk: draft is not null);
        Stream.Dispose();
        if (draft is not null)
        {
            File.Move(draft, target, overwrite: true);
        }
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            if (draft is not null && Drafts.TryRemove(draft, out _))
            {
                File.Delete(draft);
            }
        }
    }

    // Renaming over /dev/null or /dev/stdout would replace the device.
    private static bool IsDeviceOrPipe(string path) =>
        Path.GetFullPath(path) is var full
        && full.StartsWith("/dev/", StringComparison.Ordinal)
        && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    private static string Resolve(string path) =>
        new FileInfo(path) is var file && file.LinkTarget is not null
            ? file.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : file.FullName;
}
