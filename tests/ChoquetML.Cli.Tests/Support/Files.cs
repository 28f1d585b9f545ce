using System.Globalization;
using System.Text;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Testing;

/// <summary>Reads files as the tool does.</summary>
internal static partial class Files
{
    public static (Table Table, string Notices) Load(string text, TableOptions? reading = null, ColumnOptions? columns = null) =>
        Load(Encoding.UTF8.GetBytes(text), reading, columns);

    public static (Table Table, string Notices) Load(byte[] bytes, TableOptions? reading = null, ColumnOptions? columns = null)
    {
        var notices = new RecordedNotices();
        var table = notices.Read(
            options => TableReader.Open(new MemoryStream(bytes), "data", options),
            reading,
            reader => TableLoader.Load(reader, columns ?? new(), notices)
        );
        return (table, notices.ToString());
    }

    /// <summary>A table's cells with commas between them and bars between rows, the label last.</summary>
    public static string Cells(this Table table) =>
        string.Join(
            '|',
            Enumerable
                .Range(0, table.RowCount)
                .Select(row =>
                    string.Join(
                        ',',
                        table
                            .Features.Append(table.Label)
                            .OfType<Column>()
                            .Select(column =>
                                column is TextColumn texts
                                    ? texts[row]
                                    : ((NumberColumn)column).Values[row].ToString(CultureInfo.InvariantCulture)
                            )
                    )
                )
        );

    public static string Names(this Table table) =>
        string.Join(',', table.Features.Append(table.Label!).Select(column => column.Name));
}

internal sealed class RecordedNotices : INotices
{
    private readonly List<string> _lines = [];

    /// <summary>Reads a file, with its notices and failures in the tool's words.</summary>
    public T Read<T>(Func<TableOptions, TableReader> open, TableOptions? options, Func<TableReader, T> read)
    {
        try
        {
            using var reader = open((options ?? new()) with { OnNotice = notice => this.Tell(notice) });
            return read(reader);
        }
        catch (TableException error)
        {
            throw FlagAdvice.ToFailure(error);
        }
    }

    public void Note(string message) => _lines.Add("note: " + message);

    public void Warn(string message) => _lines.Add("warning: " + message);

    public override string ToString() => string.Join('\n', _lines);
}
