using System.Text;
using ChoquetML.Cli.Input;

namespace ChoquetML.Cli.Tests;

/// <summary>A file as rows of text, before any column is given a meaning.</summary>
/// <param name="Names">The header with bars between its cells, or null.</param>
/// <param name="Cells">The data rows.</param>
/// <param name="Notices">What was said about the file.</param>
internal sealed record Rows(string? Names, string[][] Cells, string Notices)
{
    /// <summary>The rows with bars between their cells and slashes between them.</summary>
    public string Text => string.Join(" / ", Cells.Select(row => string.Join('|', row)));

    public static Rows Of(string text, ReadOptions? options = null) => Of(Encoding.UTF8.GetBytes(text), options);

    public static Rows Of(byte[] bytes, ReadOptions? options = null) => Of(new MemoryStream(bytes), options);

    public static Rows Of(Stream stream, ReadOptions? options = null)
    {
        var notices = new RecordedNotices();
        using var reader = new TableReader(stream, "data", options ?? new(), notices, CancellationToken.None);
        return Of(reader, notices);
    }

    public static Rows At(string path)
    {
        var notices = new RecordedNotices();
        using var reader = TableReader.Open(path, new(), notices, CancellationToken.None);
        return Of(reader, notices);
    }

    private static Rows Of(TableReader reader, RecordedNotices notices)
    {
        string[][] cells = [.. reader.ReadRows().Select(row => row.Cells)];
        return new(reader.Header is null ? null : string.Join('|', reader.Header), cells, notices.ToString());
    }

    public static string Refusal(string text, ReadOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadOptions? options = null) =>
        Assert.Throws<BadDataException>(() => Of(bytes, options)).Message;
}
