using System.Text;
using ChoquetML.Data.Rows;

namespace ChoquetML.Data.Tests;

/// <summary>A file as rows of text, before any column is given a meaning.</summary>
/// <param name="Names">The header with bars between its cells, or null.</param>
/// <param name="Cells">The data rows.</param>
/// <param name="Notices">What was said about the file.</param>
internal sealed record Read(string? Names, string[][] Cells, string Notices)
{
    /// <summary>The rows with bars between their cells and slashes between them.</summary>
    public string Text => string.Join(" / ", Cells.Select(row => string.Join('|', row)));

    public static Read Of(string text, TableOptions? options = null) => Of(Encoding.UTF8.GetBytes(text), options);

    public static Read Of(byte[] bytes, TableOptions? options = null) =>
        Of(given => RowReader.Open(new MemoryStream(bytes), "data", given), options);

    public static Read At(string path) => Of(given => RowReader.Open(path, given), null);

    public static string Refusal(string text, TableOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, TableOptions? options = null) =>
        Assert.Throws<TableException>(() => Of(bytes, options)).Message;

    private static Read Of(Func<TableOptions, RowReader> open, TableOptions? options)
    {
        var notices = new List<string>();
        void Record(TableNotice notice) => notices.Add($"{(notice.IsWarning ? "warning" : "note")}: {notice}");
        using var reader = open((options ?? new()) with { OnNotice = Record });
        string[][] cells = [.. reader.ReadRows().Select(row => row.Cells)];
        var names = reader.Header?.Select((name, column) => name.Length == 0 ? "" : reader.Names[column]);
        return new(names is null ? null : string.Join('|', names), cells, string.Join('\n', notices));
    }
}
