using System.Collections.Concurrent;

namespace ChoquetML.Cli.Reports.Files;

/// <summary>A file that takes its name only once it is complete, so a failure leaves what was there before.</summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly ConcurrentDictionary<string, bool> Drafts = new();
    private readonly string _target;
    private readonly string _draft;

    public AtomicFile(string target)
    {
        _target = target;
        _draft = Path.Combine(Path.GetDirectoryName(target)!, $".choquet-{Guid.NewGuid():N}.tmp");
        Drafts[_draft] = true;
        Stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, bufferSize: 0);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(_draft, File.GetUnixFileMode(target));
        }
    }

    /// <summary>The draft. It has no buffer.</summary>
    public FileStream Stream { get; }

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
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        File.Move(_draft, _target, overwrite: true);
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (Drafts.TryRemove(_draft, out _))
        {
            File.Delete(_draft);
        }
    }
}
