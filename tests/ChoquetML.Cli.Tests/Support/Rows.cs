using System.Text;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Tests;

/// <summary>A file as rows of text, before any column is given a meaning.</summary>
/// <param name="Names">The header with bars between its cells, or null.</param>
/// <param name="Cells">The data rows.</param>
/// <param name="Notices">What was said about the file.</param>
internal sealed record Rows(string? Names, string[][] Cells, string Notices)
{
    /// <summary>The rows with bars between their cells and slashes between them.</summary>
    public string Text => string.Join(" / ", Cells.Select(row => string.Join('|', row)));

    public static Rows Of(string text, TableOptions? options = null) => Of(Encoding.UTF8.GetBytes(text), options);

    public static Rows Of(byte[] bytes, TableOptions? options = null) => Of(new MemoryStream(bytes), options);

    public static Rows Of(Stream stream, TableOptions? options = null) =>
        Of(given => TableReader.Open(stream, "data", given), options);

    public static Rows At(string path) => Of(given => TableReader.Open(path, given), null);

    private static Rows Of(Func<TableOptions, TableReader> open, TableOptions? options)
    {
        var notices = new RecordedNotices();
        return notices.Read(open, options, reader =>
        {
            var view = reader.Read(reader.ColumnNames.Select((_, column) => TableColumn.Text(column, keepMissingWords: true)));
            string[][] columns = [.. view.Schema.Select(column => view.Texts(column))];
            string[][] cells =
            [
                .. Enumerable.Range(0, (int)view.GetRowCount()!).Select(row => Array.ConvertAll(columns, column => column[row])),
            ];
            var names = reader.ColumnNames.Select((name, column) => name == ColumnLists.NameByPosition(column) ? "" : name);
            return new Rows(reader.Options.HasHeader == true ? string.Join('|', names) : null, cells, notices.ToString());
        });
    }

    public static string Refusal(string text, TableOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, TableOptions? options = null) =>
        Assert.Throws<BadDataException>(() => Of(bytes, options)).Message;
}
