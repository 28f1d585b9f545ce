using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;

namespace ChoquetML.Cli.Reports.Files;

/// <summary>Writes to a path that the user gave: a regular file is replaced atomically, and all else is written through.</summary>
internal static partial class OutputFile
{
    public const string StandardOutput = "/dev/fd/1";
    public const int BrokenPipe = 32;
    private const int MostLinks = 40;
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;
    private static readonly ConcurrentBag<string> Drafts = [];

    private static StringComparison NameComparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>Where a path leads. Links are followed up to a descriptor, which is not the file that the shell opened on it.</summary>
    public static string Resolve(string path, int links = 0)
    {
        var file = new FileInfo(path);
        string place = file.DirectoryName is { } folder ? Path.Join(Resolve(folder, links), file.Name) : file.FullName;
        return path == "-" ? StandardOutput
            : Descriptor().Match(place) is { Success: true } open ? $"/dev/fd/{open.Groups[1]}"
            : new FileInfo(place).LinkTarget is not { } target ? place
            : links < MostLinks ? Resolve(Path.GetFullPath(target, Path.GetDirectoryName(place)!), links + 1)
            : throw new BadDataException($"'{path}' is a link that leads in a circle. Mend it, or choose another name.");
    }

    public static bool AreSame(string path, string other) => Resolve(path).Equals(Resolve(other), NameComparison);

    /// <summary>Refuses, before any long work, a path that cannot be written or that is one of the command's inputs.</summary>
    public static void Check(string? path, string flag, params IEnumerable<string?> inputs)
    {
        if (path == "" || Directory.Exists(path) || Path.EndsInDirectorySeparator(path ?? ""))
        {
            throw new BadUsageException($"{flag} needs a file's name, but '{path}' is {(path == "" ? "empty" : "a folder")}.");
        }

        if (path is not null && !MayBeSpecial(Resolve(path)))
        {
            using var trial = inputs.Any(input => File.Exists(input) && AreSame(path, input))
                ? throw new BadUsageException($"{flag} names '{path}', which this command reads. Choose another name.")
                : Attempt(path, () => File.Create(DraftOf(Resolve(path)), bufferSize: 0, FileOptions.DeleteOnClose));

            // Windows cannot replace a file that is read-only, or open in another program.
            using var held = OperatingSystem.IsWindows() && File.Exists(path) ? Attempt(path, () => File.OpenWrite(path)) : null;
        }
    }

    /// <summary>Keeps other commands from changing a file that this one reads and then replaces. Null for a pipe or a device.</summary>
    public static FileStream? Lock(string path)
    {
        string target = Resolve(path);
        try
        {
            string name = Path.Join(Path.GetDirectoryName(target), $".{Path.GetFileName(target)}.lock");
            return MayBeSpecial(target)
                ? null
                : new(name, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException error)
        {
            throw new BadDataException(
                $"'{path}' is being updated by another command, so nothing was changed. Run this one again when that has ended.",
                error
            );
        }
    }

    /// <param name="source">A file whose contents it takes over. It becomes no more readable than that.</param>
    public static void Write(string path, Action<Stream> write, CancellationToken cancellation, string? source = null)
    {
        string target = Resolve(path);
        using var through = target == StandardOutput ? OpenStandardOutput() : Attempt(path, () => OpenSpecial(target));
        if (through is not null)
        {
            try
            {
                write(through);
            }
            catch (IOException error) when (error.HResult == BrokenPipe && target != StandardOutput)
            {
                throw new BadDataException($"'{path}' cannot be written: its reader stopped before the end.", error);
            }

            // Asking for the handle moves a descriptor past what was written, for whoever writes there next.
            _ = (through as FileStream)?.SafeFileHandle;
            return;
        }

        string draft = DraftOf(target);
        Drafts.Add(draft);
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            Share = Shared,
            BufferSize = 0,
        };
        if (!OperatingSystem.IsWindows() && source is not null)
        {
            options.UnixCreateMode = File.GetUnixFileMode(source);
        }

        using var file = Attempt(path, () => new FileStream(draft, options));
        try
        {
            if (!OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target) & File.GetUnixFileMode(source ?? target));
            }

            write(file);
            cancellation.ThrowIfCancellationRequested();
            file.Flush(flushToDisk: true);
            file.Close();
            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>The console's own stream hides that the reader of a pipe has gone.</summary>
    public static Stream OpenStandardOutput() =>
        Console.IsOutputRedirected && !OperatingSystem.IsWindows() && OpenSpecial(StandardOutput) is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();

    /// <summary>Removes unfinished files when the process must end without unwinding.</summary>
    public static void DiscardDrafts() => Drafts.Where(File.Exists).ToList().ForEach(File.Delete);

    private static string DraftOf(string target) => Path.Join(Path.GetDirectoryName(target), $".choquet-{Guid.NewGuid():N}.tmp");

    // Pipes and devices have no length. Only opening one tells it from an empty file, and would end a pipe.
    private static bool MayBeSpecial(string path) => Special().IsMatch(path) || new FileInfo(path) is { Exists: true, Length: 0 };

    private static FileStream? OpenSpecial(string target)
    {
        string digits = target == StandardOutput || Path.Exists(target) ? Descriptor().Match(target).Groups[1].Value : "";
        var stream =
            int.TryParse(digits, CultureInfo.InvariantCulture, out int number)
                ? new FileStream(new SafeFileHandle(number, ownsHandle: false), FileAccess.Write, bufferSize: 0)
            : MayBeSpecial(target) ? new FileStream(target, FileMode.Open, FileAccess.Write, Shared, bufferSize: 0)
            : null;
        using var emptyFile = stream is { CanSeek: true } && !Special().IsMatch(target) ? stream : null;
        return emptyFile is null ? stream : null;
    }

    private static T Attempt<T>(string path, Func<T> act)
    {
        try
        {
            return act();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error is DirectoryNotFoundException ? "its folder does not exist" : error.GetBaseException().Message;
            throw new BadDataException($"'{path}' cannot be written: {reason.Split(" : ")[0].TrimEnd('.')}.", error);
        }
    }

    [GeneratedRegex("^/(?:dev|proc/[0-9]+)/fd/([0-9]{1,9})$")]
    private static partial Regex Descriptor();

    [GeneratedRegex(@"^(?:/dev/(?:fd/)?[^/]+$|\\\\\.\\)")]
    private static partial Regex Special();
}
