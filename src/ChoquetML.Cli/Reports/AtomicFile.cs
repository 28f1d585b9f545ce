using ChoquetML.Cli.Reports.Files;

namespace ChoquetML.Cli.Reports;

/// <summary>Forwards to <see cref="OutputFile"/>.</summary>
internal static class AtomicFile
{
    public static void Check(string? path, string flag, params IEnumerable<string?> inputs) =>
        OutputFile.Check(path, flag, inputs);

    public static void Write(string path, Action<Stream> write, CancellationToken cancellation) =>
        OutputFile.Write(path, write, cancellation);
}
