using System.Globalization;
using System.IO.Compression;
using ExcelDataReader;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>One sheet of an Excel workbook, xlsx or xls.</summary>
internal sealed class WorkbookSource : RowSource
{
    private readonly IExcelDataReader reader;
    private readonly CancellationToken cancellation;

    public WorkbookSource(PeekedStream bytes, string name, string? sheet, INotices notices, CancellationToken cancellation)
        : base(name)
    {
        this.cancellation = cancellation;
        var content = Buffer(bytes);

        // Asking for a code page registers them all, which the reader's configuration needs as it is constructed.
        var fallback = Encodings.Western;
        reader = Guarded(() =>
        {
            RefuseHugeArchive(content);
            return ExcelReaderFactory.CreateReader(content, new ExcelReaderConfiguration { FallbackEncoding = fallback });
        });
        Description = Guarded(() => $"sheet {Wording.Quote(MoveToSheet(sheet, notices))}");
    }

    public override string Description { get; }

    public override IEnumerable<RawRow> ReadRows()
    {
        if (
            reader.FieldCount > Limits.Columns
            || reader.RowCount > Limits.Rows
            || (long)reader.RowCount * reader.FieldCount > Limits.Cells
        )
        {
            throw new BadDataException(
                $"{Name}: {Description} spans {Wording.Count(reader.RowCount, "row")} and {Wording.Count(reader.FieldCount, "column")}, past the limit of "
                    + $"{Wording.Count(Limits.Columns, "column")} or {Wording.Count(Limits.Cells, "cell")}. Delete the cells outside the table, or save it as CSV."
            );
        }

        for (long line = 1; Guarded(reader.Read); line++)
        {
            cancellation.ThrowIfCancellationRequested();
            object?[] values = Guarded(() => Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue).ToArray());
            yield return new RawRow(line, Array.ConvertAll(values, Format), Array.ConvertAll(values, value => value is double));
        }
    }

    private static string Format(object? value) =>
        value switch
        {
            null => "",
            bool flag => flag ? "true" : "false",
            DateTime time => time.ToString(time.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
            _ => CellText.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
        };

    private MemoryStream Buffer(Stream bytes)
    {
        var content = new MemoryStream();
        var chunk = new byte[1 << 16];
        while (bytes.Read(chunk, 0, chunk.Length) is > 0 and int read)
        {
            content.Write(chunk, 0, content.Length + read <= Limits.WorkbookBytes ? read : throw TooLarge());
        }

        content.Position = 0;
        return content;
    }

    private void RefuseHugeArchive(MemoryStream content)
    {
        if (content.GetBuffer()[0] == 'P')
        {
            using var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);
            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.WorkbookBytes)
            {
                throw TooLarge();
            }
        }

        content.Position = 0;
    }

    private string MoveToSheet(string? wanted, INotices notices)
    {
        var sheets = new List<(string Name, long Cells, bool IsTable)>();
        do
        {
            bool isVisible = reader.VisibleState is null or "visible";
            sheets.Add(
                (
                    reader.Name ?? "",
                    isVisible ? (long)reader.RowCount * reader.FieldCount : 0,
                    isVisible && reader.RowCount > 1 && reader.FieldCount > 1
                )
            );
        } while (reader.NextResult());

        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        int chosen = wanted is null
            ? sheets.IndexOf(sheets.MaxBy(sheet => (sheet.IsTable, sheet.Cells)))
            : CellText.Find(names, wanted);
        if (chosen < 0)
        {
            chosen =
                int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Length
                    ? number - 1
                    : throw new BadDataException(
                        $"{Name} has no sheet {Wording.Quote(wanted!)}. Pass --sheet with one of {Wording.QuoteAll(names)}."
                    );
        }

        if (wanted is null && sheets.Count(sheet => sheet.IsTable) > 1)
        {
            notices.Warn(
                $"{Name} has the sheets {Wording.QuoteAll(names)}; the largest, {Wording.Quote(names[chosen])}, was read. Pass --sheet to choose."
            );
        }

        reader.Reset();
        for (int i = 0; i < chosen; i++)
        {
            reader.NextResult();
        }

        return names[chosen];
    }

    private BadDataException TooLarge() =>
        new($"{Name} unpacks to more than the limit of {Limits.WorkbookBytes >> 30} GB for a workbook. Save it as CSV.");

    // A damaged workbook surfaces from the reader as almost any kind of exception.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (BadDataException or OperationCanceledException))
        {
            throw new BadDataException(
                $"{Name} cannot be read as an Excel workbook ({error.Message.TrimEnd('.')}). Unpack it if it is a zip file, or save it again as xlsx or CSV, without a password.",
                error
            );
        }
    }
}
