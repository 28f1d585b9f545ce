using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace ChoquetML.Data.Formats;

/// <summary>One sheet of an Excel workbook, xlsx or xls.</summary>
internal sealed partial class WorkbookSource : RowSource
{
    private const double LargestPercentage = 1e15;
    private readonly IExcelDataReader _reader;
    private readonly CancellationToken _cancellation;

    public WorkbookSource(Stream content, string name, TableOptions options)
        : base(name)
    {
        (_cancellation, IsFreeForm, HasAddressedCells) = (options.CancellationToken, true, true);
        content.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _reader = Guarded(() => ExcelReaderFactory.CreateReader(content));
        Description = Guarded(() => $"sheet {Phrase.Quote(MoveToSheet(options.Sheet, options.Notices))}");
    }

    public override IEnumerable<RawRow> ReadRows()
    {
        CheckSize(Guarded(() => _reader.RowCount), Guarded(() => _reader.FieldCount));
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
                DateTimeOffset moment => Format(moment.DateTime, FormatOf(column)),
                DateTime moment => Format(moment, FormatOf(column)),
                double share when Math.Abs(share) < LargestPercentage && FormatOf(column).Contains('%') => Percentage(share),
                int share when FormatOf(column).Contains('%') => Percentage(share),
                TimeSpan duration => IsoText.Of(TimeSpan.FromMilliseconds(Math.Round(duration.TotalMilliseconds))),
                _ => CellText.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
            };
        }

        return new RawRow(line, cells, isNumber);
    }

    // A workbook stores 17% as 0.17, but shows it, and saves it to a text file, as 17%. Decimals change no digit.
    private static string Percentage(double share) =>
        ((decimal)share * 100).ToString("0.############################", CultureInfo.InvariantCulture) + "%";

    private string FormatOf(int column) =>
        Literals().Replace(_reader.GetNumberFormatString(column, CultureInfo.InvariantCulture) ?? "", "");

    // A workbook stores a time of day as a moment on its day zero, so only the cell's format tells them apart.
    private static string Format(DateTime moment, string numberFormat)
    {
        var fields = numberFormat.ToUpperInvariant().AsSpan();
        bool showsTime = fields.ContainsAny('H', 'S');
        return showsTime && !fields.ContainsAny('Y', 'D')
            ? IsoText.Of(moment.TimeOfDay)
            : IsoText.Of(moment, withTime: showsTime || moment.TimeOfDay != TimeSpan.Zero);
    }

    private string MoveToSheet(string? wanted, Notices notices)
    {
        var sheets = new List<(string Name, bool IsTable, long Cells)>();
        do
        {
            bool isCandidate = wanted is null && _reader.ResultsCount > 1 && _reader.VisibleState is null or "visible";
            int[] filled = isCandidate ? [.. FilledCells()] : [];
            sheets.Add((_reader.Name ?? "", IsTable: filled.Count(cells => cells > 1) > 1, filled.Sum()));
        } while (_reader.NextResult());

        string[] names = [.. sheets.Select(sheet => sheet.Name)];
        int chosen =
            wanted is null ? sheets.IndexOf(sheets.MaxBy(sheet => (sheet.IsTable, sheet.Cells)))
            : CellText.Find(names, wanted) is >= 0 and int named ? named
            : int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Length
                ? number - 1
            : throw new TableException(
                $"{Name} has no sheet {Phrase.Quote(wanted)}. Pass {FileAdvice.Sheet} with one of {Phrase.QuoteAll(names)}."
            );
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
    private IEnumerable<int> FilledCells()
    {
        var columns = Enumerable.Range(0, _reader.FieldCount);
        for (int row = 0; FileLimits.AllowTable(row, _reader.FieldCount) && _reader.Read(); row++)
        {
            _cancellation.ThrowIfCancellationRequested();
            yield return columns.Count(column => _reader.GetValue(column) is not (null or ""));
        }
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
            string message = $"{Name} cannot be read as an Excel workbook: {cause}. Save it as plain xlsx or CSV.";
            throw new TableException(message, error);
        }
    }

    // What a format shows as it is, or only leaves room for, as _% does.
    [GeneratedRegex("""\[[^\]]*\]|"[^"]*"|[\\_*].""")]
    private static partial Regex Literals();
}
