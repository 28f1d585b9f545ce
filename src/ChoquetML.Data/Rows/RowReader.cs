using System.Text;
using ChoquetML.Data.Formats.Columnar;
using ChoquetML.Data.Layouts;

namespace ChoquetML.Data.Rows;

/// <summary>Streams the data rows of a file of any format, each with one cell for each named column.</summary>
internal sealed class RowReader : IDisposable
{
    private const int SampleRows = 1000;
    private const int SampleCells = 200_000;

    private readonly Stream _stream;
    private readonly IEnumerator<RawRow> _rest;
    private readonly List<RawRow> _firstRows = [];
    private readonly RowShaper _shaper;

    private RowReader(Stream stream, RowSource source, TableOptions options)
    {
        (_stream, Options, Notices, Source) = (stream, options, options.Notices, NestedValues.Spread(source, options));
        Missing = options.Missing.Then([], [.. DeclaredMissingWords()]);
        _rest = Source.ReadRows().SkipWhile(row => row.Line <= options.SkipLines).GetEnumerator();
        var filled = ReadSample();
        var profile = Source.IsFreeForm && filled.Count > 0 ? new SampleProfile(filled, Source.Separator, Missing) : null;
        var layout =
            Source.Declared is { } declared ? new TableLayout([.. declared.Names], -1, 0, declared.Names.Count)
            : profile is not null ? new LayoutDetector(profile, Source, options).Detect()
            : throw new TableException(
                $"{Name} is empty{(options.SkipLines > 0 ? $" after the lines that {FileAdvice.SkipLines} leaves out" : "")}."
            );
        Source.CheckSize(1, layout.Width);
        Header = layout.Header;
        Names = DistinctNames(layout.Width);

        long lastLineAbove = layout.FirstDataRow > 0 ? filled[layout.FirstDataRow - 1].Line : 0;
        _firstRows = [.. _firstRows.SkipWhile(row => row.Line <= lastLineAbove)];
        var written = _firstRows.SelectMany(row => row.Cells.Where((_, column) => !row.HasStoredNumber(column)));
        ShownMark = DecimalMarks.ShownBy(written);
        _shaper = new RowShaper(Source, layout, profile, Notices);
        Describe(filled, layout);
    }

    public TableOptions Options { get; }

    public RowSource Source { get; }

    public Notices Notices { get; }

    public string Name => Source.Name;

    /// <summary>The column names as the file has them, or null without a header.</summary>
    public IReadOnlyList<string>? Header { get; }

    /// <summary>A distinct name for each column.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The decimal mark that the first rows show, if they do.</summary>
    public char? ShownMark { get; }

    public char DecimalMark => Options.DecimalMark ?? ShownMark ?? '.';

    public MissingWords Missing { get; }

    /// <summary>The file's size in bytes, if it is known.</summary>
    public long? Size => _stream.CanSeek ? _stream.Length : null;

    public double ShareRead => Size is > 0 and long size ? _stream.Position / (double)size : 0;

    public static RowReader Open(string path, TableOptions options)
    {
        if (!Directory.Exists(path))
        {
            return Open(SharedFile.Open(path), Path.GetFileName(path), options);
        }

        var folder = new ParquetFolder(path, new DirectoryInfo(path).Name, options.Notices, options.CancellationToken);
        return new RowReader(Stream.Null, folder, options);
    }

    public static RowReader Open(Stream stream, string name, TableOptions options)
    {
        try
        {
            var source = RowSources.Open(new PeekedStream(stream, options.CancellationToken), name, options);
            return new RowReader(stream, source, options);
        }
        catch (Exception error)
        {
            stream.Dispose();
            ThrowIfUnreadable(error, name);
            throw;
        }
    }

    /// <summary>The data rows in order, once.</summary>
    public IEnumerable<RawRow> ReadRows() =>
        _shaper.Shape(_firstRows.Concat(Remaining()), Options.KeepEveryRow).Select(InDecimalMark);

    public void Dispose()
    {
        _rest.Dispose();
        _stream.Dispose();
    }

    // What the decoder, the unpackers and the JSON parser throw as a file is read.
    private static void ThrowIfUnreadable(Exception error, string name)
    {
        string? fault = error switch
        {
            DecoderFallbackException =>
                $"has bytes that its encoding lacks. Save it as UTF-8, or pass {FileAdvice.Encoding} with its code page, such as windows-1252.",
            InvalidDataException => "is a gzip file, a zip or a workbook that is damaged or cut short. Copy it again.",
            InvalidOperationException { Source: "System.Text.Json.Rethrowable" } => "has half a character in a JSON string.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new TableException($"{name} {fault}", error);
        }
    }

    // A value that the header declares, such as a class NA, is a value.
    private IEnumerable<string> DeclaredMissingWords() =>
        (Source.Declared?.NominalValues ?? [])
            .SelectMany(values => values ?? [])
            .Intersect(Options.Missing.All)
            .Except(Options.Missing.Added);

    private RawRow InDecimalMark(RawRow row) =>
        row.IsStoredNumber is not null && DecimalMark == ','
            ? row with
            {
                Cells = [.. row.Cells.Select((cell, column) => row.HasStoredNumber(column) ? cell.Replace('.', ',') : cell)],
            }
            : row;

    private IEnumerable<RawRow> Remaining()
    {
        while (MoveNext())
        {
            yield return _rest.Current;
        }
    }

    private bool MoveNext()
    {
        try
        {
            return _rest.MoveNext();
        }
        catch (Exception error)
        {
            ThrowIfUnreadable(error, Name);
            throw;
        }
    }

    /// <summary>Reads the first rows, and gives those of them that have text.</summary>
    private List<RawRow> ReadSample()
    {
        var filled = new List<RawRow>();
        int cells = 0;
        while (filled.Count < SampleRows && (cells < SampleCells || filled.Count == 0) && MoveNext())
        {
            var row = _rest.Current;
            Source.CheckSize(1, row.Cells.Length);
            cells += row.Cells.Length + 1;
            _firstRows.Add(row);
            filled.AddRange(row.IsBlank || row.IsRule ? [] : [row]);
        }

        return filled;
    }

    private string[] DistinctNames(int width)
    {
        var (written, used, copies) = (new HashSet<string>(Header ?? []), new HashSet<string>(), new Dictionary<string, int>());
        var names = new string[width];
        for (int column = 0; column < width; column++)
        {
            string given = Header?[column] ?? "";
            string stem = names[column] = given.Length > 0 ? given : $"column{column + 1}";
            while ((names[column] != given && written.Contains(names[column])) || !used.Add(names[column]))
            {
                names[column] = $"{stem}_{copies[stem] = copies.GetValueOrDefault(stem, 1) + 1}";
            }

            if (given.Length > 0 && names[column] != given)
            {
                Notices.Warn(
                    $"{Name}: the name {Phrase.Quote(given)} is used again; that column is called {Phrase.Quote(names[column])}."
                );
            }
        }

        return names;
    }

    private void Describe(List<RawRow> sample, TableLayout layout)
    {
        string header =
            Source.Declared is not null ? ""
            : layout.HeaderRow < 0 ? ", no header"
            : layout.HeaderRows > 1
                ? $", header joined from lines {sample[layout.HeaderRow].Line} and {sample[layout.HeaderRow + 1].Line} unless you pass {FileAdvice.HasHeader(true)}"
            : $", header on line {sample[layout.HeaderRow].Line}";
        Notices.Note($"{Name}: {Source.Description}{(DecimalMark == ',' ? ", decimal commas" : "")}{header}.");

        int above = layout.HeaderRow < 0 ? layout.FirstDataRow : layout.HeaderRow;
        if (above > 0)
        {
            Notices.Note(
                $"{Name}: skipped {Phrase.Count(above, "line")} above the table, starting with {sample[0].Quote()}. Pass {FileAdvice.SkipLines} and {FileAdvice.HasHeader()} to set where it starts."
            );
        }

        foreach (var row in sample[Math.Min(above + layout.HeaderRows, layout.FirstDataRow)..layout.FirstDataRow])
        {
            Notices.Warn(
                $"{Name}, line {row.Line}: skipped {row.Quote()} below the header, since it describes the columns rather than holding values.",
                row.Line
            );
        }
    }
}
