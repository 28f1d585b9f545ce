using System.Text.RegularExpressions;
using CsvHelper;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>Text with a separator between cells: CSV, TSV and columns aligned by spaces.</summary>
internal sealed partial class DelimitedSource : RowSource
{
    private readonly DecodedText text;
    private readonly char separator;
    private readonly int skipLines;

    public DelimitedSource(DecodedText text, string name, ReadOptions options)
        : base(name)
    {
        this.text = text;
        var hint = ExcelHint().Match(text.Head);
        skipLines = Math.Max(options.SkipLines, hint.Success ? 1 : 0);
        separator = options.Separator
            ?? (
                hint.Success
                    ? hint.Groups[1].Value[0]
                    : Separators.Detect(candidate => Split(new StringReader(text.Head), candidate))
            );
    }

    public override string Description => $"{Separators.Describe(separator)}, {text.EncodingName}";

    public override char? Separator => separator;

    public override IEnumerable<RawRow> ReadRows() => Split(text.Reader, separator);

    private IEnumerable<RawRow> Split(TextReader reader, char by)
    {
        if (reader.Peek() == '\uFEFF')
        {
            reader.Read();
        }

        // Skipped lines never reach the parser, where a stray quote in them would matter.
        long skipped = BoundedLines.Read(reader, this).Take(skipLines).LongCount();
        return by == Separators.Blanks
            ? BoundedLines.Read(reader, this).Select(line => new RawRow(skipped + line.Line, Tokens.SplitAtBlanks(line.Text)))
            : SplitCsv(reader, by, skipped);
    }

    private IEnumerable<RawRow> SplitCsv(TextReader reader, char by, long skipped)
    {
        bool malformed = false;
        using var parser = CsvReader.Create(
            reader,
            new CsvReaderOptions
            {
                Separator = by,
                HasHeader = false,
                TrimWhitespace = true,
                TrackLineNumbers = true,
                MaxRecordSize = Limits.RowLength,
                OnMalformedRecord = _ => malformed = true,
            }
        );

        for (long line = skipped; Advance(parser, line + 1, skipped); malformed = false)
        {
            line = skipped + parser.LineNumber;

            // A stray quote within one line, as in 5" pipe, is harmless; one that swallows lines would lose rows.
            if (malformed && parser.RawRecord.ContainsAny((byte)'\r', (byte)'\n'))
            {
                throw Error(
                    line,
                    "a quote opens here and is not closed at the end of its cell. Close it, or write a quote inside a cell as two."
                );
            }

            var cells = new string[parser.FieldCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = CellText.Clean(parser.GetString(i));
            }

            yield return new RawRow(line, cells);
        }
    }

    private bool Advance(CsvReader parser, long nextLine, long skipped)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvFormatException error)
        {
            throw TooLong(Math.Max(nextLine, skipped + error.LineNumber));
        }
    }

    [GeneratedRegex("""\A"?sep=([,;:|\t ])"?[\r\n]""", RegexOptions.IgnoreCase)]
    private static partial Regex ExcelHint();
}
