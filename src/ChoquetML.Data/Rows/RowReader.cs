using ChoquetML.Data.Formats;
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
    private readonly List<RawRow> _firstRows;
    private readonly RowShaper _shaper;
    private long _lastEmptyRowAboveData;

    private RowReader(Stream stream, RowSource source, TableOptions options)
    {
        var notices = options.Notices;
        string name = source.Name;
        _stream = stream;
        Options = options;
        Notices = notices;
        Source = source;
        Missing = options.Missing.Then([], [.. DeclaredMissingWords()]);
        var rows = Source.ReadRows().Where(row => row.Line > options.SkipLines);
        _rest = (Source.IsFreeForm ? WithoutBlanks(rows) : rows).GetEnumerator();

        var sample = ReadSample();
        var profile = Source.IsFreeForm && sample.Count > 0 ? new SampleProfile(sample, Source.Separator, Missing) : null;
        var layout =
            Source.Declared is { } declared ? new TableLayout([.. declared.Names], -1, 0, declared.Names.Count)
            : profile is not null ? new LayoutDetector(profile, Source, options).Detect()
            : throw new TableException(
                $"{name} is empty{(options.SkipLines > 0 ? $" after the lines that {FileAdvice.SkipLines} leaves out" : "")}."
            );
        Header = layout.Header;
        Names = ColumnNames.Complete(Header, layout.Width, (old, renamed) =>
            notices.Warn($"{name}: the name {Phrase.Quote(old)} is used again; that column is called {Phrase.Quote(renamed)}.")
        );
        _firstRows = sample[layout.FirstDataRow..];
        ShownMark = DecimalMarks.ShownBy(
            _firstRows.SelectMany(row => row.Cells.Where((_, column) => !row.HasStoredNumber(column)))
        );
        _shaper = new RowShaper(Source, layout, profile, notices);
        Describe(sample, layout);

        // A footnote or a broken row would mislead whatever is guessed from the sample.
        var rehearsal = new RowShaper(Source, layout, profile, notices: null);
        Sample = [.. rehearsal.Shape(_firstRows.Select(InDecimalMark))];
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

    /// <summary>The first data rows, to guess from.</summary>
    public IReadOnlyList<RawRow> Sample { get; }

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
            return new RowReader(
                stream,
                new RowSources(name, options.Notices, options.CancellationToken).Open(stream, options),
                options
            );
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The data rows in order, once. After a row that cannot be read, the rest is only searched for more of them.</summary>
    public IEnumerable<RawRow> ReadRows()
    {
        foreach (var row in _shaper.Shape(_firstRows.Concat(Remaining()).Select(InDecimalMark)).Where(_ => !Source.Faults.Any))
        {
            yield return row;
        }

        Source.Faults.ThrowIfAny();
    }

    public void Dispose()
    {
        _rest.Dispose();
        _stream.Dispose();
    }

    // A value that the header declares, such as a class NA, is a value.
    private IEnumerable<string> DeclaredMissingWords() =>
        (Source.Declared?.NominalValues ?? [])
            .SelectMany(values => values ?? [])
            .Intersect(Options.Missing.All)
            .Except(Options.Missing.Added);

    private RawRow InDecimalMark(RawRow row) =>
        DecimalMark == ',' && row.IsStoredNumber is { } isNumber
            ? row with
            {
                Cells = [.. row.Cells.Select((cell, column) => isNumber[column] ? cell.Replace('.', ',') : cell)],
            }
            : row;

    private IEnumerable<RawRow> Remaining()
    {
        while (_rest.MoveNext())
        {
            yield return _rest.Current;
        }

        if (_firstRows.Count > 0 && _lastEmptyRowAboveData > _firstRows[0].Line)
        {
            Notices.Note($"{Name}: rows of empty cells, as on line {_lastEmptyRowAboveData}, are skipped and get no row number.");
        }
    }

    private IEnumerable<RawRow> WithoutBlanks(IEnumerable<RawRow> rows)
    {
        long lastEmptyRow = 0;
        foreach (var row in rows.Where(row => !row.IsRule))
        {
            if (row.IsBlank)
            {
                lastEmptyRow = row.Cells.Length > 1 ? row.Line : lastEmptyRow;
                continue;
            }

            _lastEmptyRowAboveData = lastEmptyRow;
            yield return row;
        }
    }

    private List<RawRow> ReadSample()
    {
        var sample = new List<RawRow>();
        for (
            int cells = 0;
            sample.Count < SampleRows && cells < SampleCells && _rest.MoveNext();
            cells += _rest.Current.Cells.Length
        )
        {
            sample.Add(
                _rest.Current.Cells.Length <= FileLimits.Columns ? _rest.Current : throw Source.TooWide(_rest.Current.Line)
            );
        }

        return sample;
    }

    private void Describe(List<RawRow> sample, TableLayout layout)
    {
        string header =
            Source.Declared is not null ? ""
            : layout.HeaderRow < 0 ? ", no header"
            : $", header on line {sample[layout.HeaderRow].Line}";
        Notices.Note($"{Name}: {Source.Description}{(DecimalMark == ',' ? ", decimal commas" : "")}{header}.");

        int above = layout.HeaderRow < 0 ? layout.FirstDataRow : layout.HeaderRow;
        if (above > 0)
        {
            Notices.Note(
                $"{Name}: skipped {Phrase.Count(above, "line")} above the table, starting with {sample[0].Quote()}. Pass {FileAdvice.SkipLines} and {FileAdvice.HasHeader()} to set where it starts."
            );
        }

        if (layout.HeaderRows > 1)
        {
            Notices.Note(
                $"{Name}: joined lines {sample[above].Line} and {sample[above + 1].Line} into one header, with names such as {Phrase.Quote(Names.MaxBy(name => name.Length)!)}. Pass {FileAdvice.HasHeader(true)} if it has only one row."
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
