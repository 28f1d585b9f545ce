using System.Globalization;

namespace ChoquetML.Cli.Reports.Files;

/// <summary>Where a path leads once its links are followed.</summary>
internal abstract record Destination
{
    private const string StandardOutputName = "-";
    private const string WindowsDevicePrefix = @"\\.\";
    private const int MostLinks = 40;

    public static Destination StandardOutput { get; } = new Descriptor(StandardStreams.Output);

    public static Destination Of(string path)
    {
        if (path == StandardOutputName)
        {
            return StandardOutput;
        }

        return OperatingSystem.IsWindows() ? OnWindows(new FileInfo(path)) : OnUnix(path);
    }

    public bool IsSameAs(Destination other) =>
        !OperatingSystem.IsLinux() && this is RegularFile first && other is RegularFile second
            ? first.Path.Equals(second.Path, StringComparison.OrdinalIgnoreCase)
            : this == other;

    private static Destination OnWindows(FileInfo file) =>
        file.FullName.StartsWith(WindowsDevicePrefix, StringComparison.Ordinal)
            ? new PipeOrDevice(file.FullName)
            : new RegularFile((file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName);

    // One link at a time, because /dev/stdout is a link to a descriptor, which in turn looks like a link to its file.
    private static Destination OnUnix(string path)
    {
        string current = path;
        for (int links = 0; links <= MostLinks; links++)
        {
            string folder = Path.GetDirectoryName(current) is { Length: > 0 } named ? named : ".";
            folder = Unix.RealPath(folder) ?? Path.GetFullPath(folder);
            string name = Path.GetFileName(current);
            if (
                ListsOurDescriptors(folder) && int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            )
            {
                return new Descriptor(number);
            }

            current = Path.Combine(folder, name);
            if (new FileInfo(current).LinkTarget is not { } target)
            {
                return Unix.IsSpecial(path) ? new PipeOrDevice(path) : new RegularFile(current);
            }

            current = Path.Combine(folder, target);
        }

        throw new BadDataException($"'{path}' is a link that leads in a circle. Mend it, or choose another name.");
    }

    private static bool ListsOurDescriptors(string folder) =>
        folder == "/dev/fd" || folder == $"/proc/{Environment.ProcessId}/fd";

    /// <summary>A file, which need not exist yet.</summary>
    public sealed record RegularFile(string Path) : Destination;

    public sealed record PipeOrDevice(string Path) : Destination;

    /// <summary>Something that the shell has opened, as for <c>/dev/stdout</c> or a process substitution.</summary>
    public sealed record Descriptor(int Number) : Destination;
}
