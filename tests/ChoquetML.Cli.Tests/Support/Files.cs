using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using ChoquetML.Cli.Input;
using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Tests;

/// <summary>Makes files in memory and reads them as the tool does.</summary>
internal static class Files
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

    public static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => FormattableString.Invariant(line(i)) + "\n"));

    public static void AssertMentions(this string text, params string[] facts) =>
        Assert.All(facts, fact => Assert.Contains(fact, text, StringComparison.Ordinal));

    /// <summary>The least xlsx file that holds some sheets; a cell is a string, a number, a <see cref="Formatted"/> or null.</summary>
    public static byte[] Workbook(params (string Name, object?[][] Rows)[] sheets) => Workbook(xml => xml, sheets);

    /// <summary>A workbook whose XML parts are edited before they are packed.</summary>
    public static byte[] Workbook(Func<string, string> edit, params (string Name, object?[][] Rows)[] sheets)
    {
        const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
            Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string path, string xml)
            {
                using var writer = new StreamWriter(zip.CreateEntry(path).Open());
                writer.Write(edit(xml));
            }

            Add(
                "xl/workbook.xml",
                $"<workbook xmlns='{Main}' xmlns:r='{Links}'><sheets>{string.Concat(sheets.Select((sheet, i) => $"<sheet name='{sheet.Name}' sheetId='{i + 1}' r:id='s{i}'/>"))}</sheets></workbook>"
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + string.Concat(
                        sheets.Select(
                            (_, i) => $"<Relationship Id='s{i}' Type='{Links}/worksheet' Target='worksheets/sheet{i}.xml'/>"
                        )
                    )
                    + $"<Relationship Id='styles' Type='{Links}/styles' Target='styles.xml'/></Relationships>"
            );
            if (
                sheets.SelectMany(sheet => sheet.Rows).SelectMany(row => row).OfType<Formatted>().FirstOrDefault() is
                { } formatted
            )
            {
                Add(
                    "xl/styles.xml",
                    $"<styleSheet xmlns='{Main}'><numFmts><numFmt numFmtId='164' formatCode='{formatted.Format}'/></numFmts>"
                        + "<cellXfs><xf numFmtId='0'/><xf numFmtId='164' applyNumberFormat='1'/></cellXfs></styleSheet>"
                );
            }

            foreach (var (i, sheet) in sheets.Index())
            {
                var rows = sheet.Rows.Select(
                    (cells, row) =>
                        $"<row r='{row + 1}'>{string.Concat(cells.Select((cell, column) => Cell($"{(char)('A' + column)}{row + 1}", cell)))}</row>"
                );
                Add(
                    $"xl/worksheets/sheet{i}.xml",
                    $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(rows)}</sheetData></worksheet>"
                );
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(string place, object? value) =>
        value switch
        {
            null => "",
            string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
            Formatted formatted => FormattableString.Invariant($"<c r='{place}' s='1'><v>{formatted.Value}</v></c>"),
            _ => FormattableString.Invariant($"<c r='{place}'><v>{value}</v></c>"),
        };

    /// <summary>A number that a workbook shows in a format, of which it has one.</summary>
    public sealed record Formatted(double Value, string Format);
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
