using System.Text;
using CsvHelper;

namespace ChoquetML.Data.Formats.Delimited;

/// <summary>Text with a separator between cells: CSV, TSV, Orange's tables and columns aligned by spaces.</summary>
internal sealed partial class DelimitedSource : RowSource
{
    private readonly DecodedText _text;
    private readonly TableOptions _options;
    private readonly Dialect _dialect;
    private readonly long _lastLineAbove;
    private readonly LineList _strayQuotes = new();

    public DelimitedSource(DecodedText text, string name, TableOptions options)
        : base(name)
    {
        (_text, _options) = (text, options);
        var hint = ExcelHint().Match(text.Head.FirstOrDefault(""));
        _dialect = Dialect.Detect(text.Head, name, options.Separator ?? (hint.Success ? hint.Groups[1].Value[0] : null), options);
        RawRow RowOf(string line, int place) => _dialect.RowOf(options.SkipLines + place + 1, line);
        var orange = options.HasHeader == false ? null : OrangeHeader.Read([.. text.Head.Take(3).Select(RowOf)]);
        _lastLineAbove = orange?.LastLine ?? (hint.Success ? options.SkipLines + 1 : 0);
        (Separator, Declared, IsFreeForm) = (_dialect.Separator, orange?.Columns, true);
        bool isOneColumn = !text.Head.Any(line => line.Contains(_dialect.Separator));
        Description =
            $"{(isOneColumn ? "one column" : _dialect)}, {text.EncodingName}{(orange is null ? "" : ", Orange's header")}";
    }

    public override IEnumerable<RawRow> ReadRows()
    {
        var rows = _dialect is { Separator: Tokens.Blanks } or { Quoting: Quoting.SingleQuotes }
            ? _text.ReadLines().Select(line => _dialect.RowOf(line.Line, line.Text))
            : ReadRecords();
        return _lastLineAbove > 0 ? rows.SkipWhile(row => row.Line <= _lastLineAbove) : rows;
    }

    private IEnumerable<RawRow> ReadRecords()
    {
        bool isMalformed = false;
        var settings = new CsvReaderOptions
        {
            Separator = _dialect.Separator,
            Mode = _dialect.Quoting == Quoting.None ? CsvMode.NoEscape : CsvMode.Rfc4180,
            HasHeader = false,
            SkipEmptyLines = false,
            TrimWhitespace = true,
            TrackLineNumbers = true,
            MaxRecordSize = FileLimits.RowLength,
            OnMalformedRecord = _ => isMalformed = true,
        };
        using var parser = CsvReader.Create(_text.Open(), settings);
        for (int width = 0; Advance(parser); isMalformed = false)
        {
            long line = _options.SkipLines + parser.LineNumber;
            bool isSuspect = isMalformed || (_options.Quoting is null && parser.RawRecord.ContainsAny("\r\n"u8));
            if (isSuspect && AsLines(Encoding.UTF8.GetString(parser.RawRecord), line, width, isMalformed) is { } rows)
            {
                foreach (var row in rows)
                {
                    yield return row;
                }

                continue;
            }

            var cells = new string[parser.FieldCount];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = CellText.Clean(parser.GetString(column));
            }

            width = cells.Length > 1 ? cells.Length : width;
            yield return new(line, cells);
        }

        string advice = $"Pass {FileAdvice.Quoting(Quoting.DoubleQuotes)} if cells run on over several lines.";
        _strayQuotes.Tell(_options.Notices, Name, $"a quote that does not close its cell was read as text. {advice}");
    }

    /// <summary>The lines of a record as rows, if a quote has swallowed them: Spark's \", a ditto mark or inches. Otherwise null.</summary>
    private List<RawRow>? AsLines(string record, long line, int width, bool isMalformed)
    {
        string[] lines = record.Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
        List<RawRow> rows = [.. lines.Select((text, i) => _dialect.RowOf(line + i, text))];
        var filled = rows.FindAll(row => !row.IsBlank);
        int fitting = filled.Count(row => row.Cells.Length == Math.Max(width > 0 ? width : filled[^1].Cells.Length, 2));
        bool SharedByAll(int column) => filled.TrueForAll(row => Numbers.IsValue(row[column]));
        bool areRows = isMalformed
            ? filled.Count <= 1 || (fitting * 2 > filled.Count && _options.Quoting is null)
            : fitting == filled.Count
                && (filled.Count(row => row.Cells.Contains("\"")) > 1 || Enumerable.Range(0, width).Any(SharedByAll));
        if (!areRows)
        {
            return isMalformed ? throw Unclosed(line) : null;
        }

        filled.ForEach(row => _strayQuotes.AddIf(row.Cells.Any(cell => cell.LastIndexOf('"') == 0), row.Line));
        return rows;
    }

    private bool Advance(CsvReader parser)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvFormatException error)
        {
            throw Unclosed(_options.SkipLines + error.LineNumber);
        }
    }

    private TableException Unclosed(long line) =>
        Error(
            line,
            $"a quote is not closed at the end of its cell, or the row passes the limit of {FileLimits.RowLength >> 20} MB. Close the quote, write a quote inside a cell as two, or pass {FileAdvice.Quoting(Quoting.None)}."
        );

    [GeneratedRegex("""^"?sep=([,;:|\t ])"?$""", RegexOptions.IgnoreCase)]
    private static partial Regex ExcelHint();
}
