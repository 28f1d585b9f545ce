using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace ChoquetML.Data.Formats;

/// <summary>One sheet of an Excel workbook, xlsx or xls.</summary>
internal sealed partial class WorkbookSource : RowSource
{
    private const int MostRowsOfSheet = 1 << 20;

    private const double LargestPercentage = 1e15;

    private readonly IExcelDataReader _reader;
    private readonly CancellationToken _cancellation;

    public WorkbookSource(Stream content, string name, string? sheet, Notices notices, CancellationToken cancellation)
        : base(name)
    {
        _cancellation = cancellation;
        content.Position = 0;

        // Asking for a code page registers them all, which the reader's configuration needs as it is constructed.
        var fallback = Encodings.Western;
        var configuration = new ExcelReaderConfiguration { FallbackEncoding = fallback };
        _reader = Guarded(() => ExcelReaderFactory.CreateReader(content, configuration));
        Description = Guarded(() => $"sheet {Phrase.Quote(MoveToSheet(sheet, notices))}");
    }

    public override string Description { get; }

    public override bool IsFreeForm => true;

    public override bool HasAddressedCells => true;

    public override IEnumerable<RawRow> ReadRows()
    {
        if (!FileLimits.AllowTable(_reader.RowCount, _reader.FieldCount))
        {
            throw TooManyCells(_reader.RowCount, _reader.FieldCount);
        }

        for (long line = 1; Guarded(_reader.Read); line++)
        {
            _cancellation.ThrowIfCancellationRequested();
            yield return Guarded(() => CurrentRow(line));
        }
    }

    private RawRow CurrentRow(long line)
    {
        var cells = new string[_reader.FieldCount];
        var isNumber = new bool[cells.Length];
        for (int column = 0; column < cells.Length; column++)
        {
            object? value = _reader.GetValue(column);
            isNumber[column] = value is double or int;
            cells[column] = value switch
            {
                null => "",
                bool flag => flag ? "true" : "false",
                DateTime moment => Format(moment, _reader.GetNumberFormatString(column) ?? ""),
                double share
                and > -LargestPercentage
                and < LargestPercentage when IsPercentage(_reader.GetNumberFormatString(column)) => Percentages.Of(share),
                int share when IsPercentage(_reader.GetNumberFormatString(column)) => Percentages.Of(share),
                TimeSpan duration => IsoText.Of(TimeSpan.FromMilliseconds(Math.Round(duration.TotalMilliseconds))),
                _ => CellText.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
            };
        }

        return new RawRow(line, cells, isNumber);
    }

    // A workbook stores 17% as 0.17, but shows it, and saves it to a text file, as 17%.
    private static bool IsPercentage(string? numberFormat) =>
        numberFormat is not null && numberFormat.Contains('%') && Literals().Replace(numberFormat, "").Contains('%');

    // A workbook stores a time of day as a moment on its day zero, so only the cell's format tells them apart.
    private static string Format(DateTime moment, string numberFormat)
    {
        var fields = Literals().Replace(numberFormat, "").ToUpperInvariant().AsSpan();
        bool showsTime = fields.ContainsAny('H', 'S');
        return showsTime && !fields.ContainsAny('Y', 'D')
            ? IsoText.Of(moment.TimeOfDay)
            : IsoText.Of(moment, withTime: showsTime || moment.TimeOfDay != TimeSpan.Zero);
    }

    private string MoveToSheet(string? wanted, Notices notices)
    {
        var sheets = new List<(string Name, long Cells, bool IsTable)>();
        do
        {
            bool isCandidate = wanted is null && _reader.ResultsCount > 1 && _reader.VisibleState is null or "visible";
            string name = _reader.Name ?? "";
            var (cells, wideRows) = isCandidate ? CountFilled() : (0, 0);
            sheets.Add((name, cells, IsTable: wideRows > 1));
        } while (_reader.NextResult());

        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        int chosen = wanted is null
            ? sheets.IndexOf(sheets.MaxBy(sheet => (sheet.IsTable, sheet.Cells)))
            : CellText.Find(names, wanted);
        if (chosen < 0)
        {
            chosen =
                int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Length
                    ? number - 1
                    : throw new TableException(
                        $"{Name} has no sheet {Phrase.Quote(wanted!)}. Pass {FileAdvice.Sheet} with one of {Phrase.QuoteAll(names)}."
                    );
        }

        if (wanted is null && sheets.Count(sheet => sheet.IsTable) > 1)
        {
            notices.Warn(
                $"{Name} has the sheets {Phrase.QuoteAll(names)}; the largest, {Phrase.Quote(names[chosen])}, was read. Pass {FileAdvice.Sheet} to choose."
            );
        }

        _reader.Reset();
        for (int i = 0; i < chosen; i++)
        {
            _reader.NextResult();
        }

        return names[chosen];
    }

    // A sheet's own size includes the cells that only have a border or a colour.
    private (long Cells, int WideRows) CountFilled()
    {
        int width = Math.Min(_reader.FieldCount, FileLimits.Columns);
        long mostRows = Math.Min(MostRowsOfSheet, FileLimits.Cells / Math.Max(_reader.FieldCount, 1));
        long cells = 0;
        int wideRows = 0;
        for (int row = 0; row < mostRows && _reader.Read(); row++)
        {
            _cancellation.ThrowIfCancellationRequested();
            int filled = Enumerable
                .Range(0, width)
                .Count(column =>
                    _reader.GetValue(column) is { } value && !(value is string text && string.IsNullOrWhiteSpace(text))
                );
            cells += filled;
            wideRows += filled > 1 ? 1 : 0;
        }

        return (cells, wideRows);
    }

    // A damaged workbook surfaces from the reader as almost any kind of exception.
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (TableException or OperationCanceledException))
        {
            string cause = error is InvalidPasswordException ? "it has a password" : "it is damaged, or another kind of document";
            throw new TableException(
                $"{Name} cannot be read as an Excel workbook: {cause}. Save it again as xlsx or CSV, without a password.",
                error
            );
        }
    }

    [GeneratedRegex("""\[[^\]]*\]|"[^"]*"|\\.""")]
    private static partial Regex Literals();
}
