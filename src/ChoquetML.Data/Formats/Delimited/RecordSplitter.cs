using System.Text;
using CsvHelper;

namespace ChoquetML.Data.Formats.Delimited;

/// <summary>Splits a text into rows in one dialect.</summary>
/// <param name="source">The file, for messages.</param>
/// <param name="dialect">How to split.</param>
/// <param name="strayQuotes">Mends the records that a stray quote has spoilt; null takes every quote at its word.</param>
internal sealed class RecordSplitter(RowSource source, Dialect dialect, StrayQuotes? strayQuotes)
{
    public IEnumerable<RawRow> Split(TextReader reader, int skipLines)
    {
        if (reader.Peek() == '\uFEFF')
        {
            reader.Read();
        }

        // Skipped lines never reach the parser, where a stray quote in them would matter.
        long skipped = BoundedLines.Read(reader, source).Take(skipLines).LongCount();
        return dialect.Separator == Separators.Blanks
            ? BoundedLines
                .Read(reader, source)
                .Select(line => new RawRow(skipped + line.Line, Tokens.SplitAtBlanks(line.Text, dialect.LineQuotes)))
            : SplitCsv(reader, skipped);
    }

    private IEnumerable<RawRow> SplitCsv(TextReader reader, long skipped)
    {
        bool isMalformed = false;
        using var parser = CsvReader.Create(
            reader,
            new CsvReaderOptions
            {
                Separator = dialect.Separator,
                Mode = dialect.Quoting == Quoting.None ? CsvMode.NoEscape : CsvMode.Rfc4180,
                Quote = dialect.Quote,
                HasHeader = false,
                TrimWhitespace = true,
                TrackLineNumbers = true,
                MaxRecordSize = FileLimits.RowLength,
                OnMalformedRecord = _ => isMalformed = true,
            }
        );

        int width = 0;
        for (long line = skipped; Advance(parser, line + 1, skipped); isMalformed = false)
        {
            line = skipped + parser.LineNumber;
            bool spansLines = parser.RawRecord.ContainsAny((byte)'\r', (byte)'\n');
            bool isSuspect =
                isMalformed || spansLines || (parser.FieldCount < width && parser.RawRecord.Contains((byte)dialect.Quote));
            var mended = isSuspect
                ? strayQuotes?.Mend(Encoding.UTF8.GetString(parser.RawRecord), line, width, isMalformed)
                : null;
            if (mended is null && isMalformed && spansLines)
            {
                throw source.Error(
                    line,
                    $"a quote opens here and is not closed at the end of its cell. Close it, write a quote inside a cell as two, or pass {FileAdvice.Quoting(Quoting.None)}."
                );
            }

            if (mended is null)
            {
                string[] cells = CellsOf(parser);
                cells = cells is [var only] ? strayQuotes?.Unwrap(only) ?? cells : cells;
                width = cells.Length;
                yield return new RawRow(line, cells);
                continue;
            }

            foreach (var row in mended)
            {
                yield return row;
            }
        }
    }

    private static string[] CellsOf(CsvReader parser)
    {
        var cells = new string[parser.FieldCount];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = CellText.Clean(parser.GetString(i));
        }

        return cells;
    }

    private bool Advance(CsvReader parser, long nextLine, long skipped)
    {
        try
        {
            return parser.Read();
        }
        catch (CsvFormatException error)
        {
            throw source.TooLong(Math.Max(nextLine, skipped + error.LineNumber));
        }
    }
}
