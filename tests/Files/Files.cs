using System.IO.Compression;
using System.Security;

namespace ChoquetML.Testing;

/// <summary>Makes texts and workbooks in memory.</summary>
internal static partial class Files
{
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
