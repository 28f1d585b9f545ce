using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input;

/// <summary>Streams the data rows of a file of any format, each with one cell for each named column.</summary>
internal sealed class TableReader : IDisposable
{
    public const string StandardInput = "-";

    private const int SampleRows = 1000;
    private const int SampleCells = 200_000;

    private readonly Stream stream;
    private readonly IEnumerator<RawRow> rest;
    private readonly RowShaper shaper;
    private long lastEmptyRowAboveData;

    public TableReader(Stream stream, string name, ReadOptions options, INotices notices, CancellationToken cancellation)
    {
        this.stream = stream;
        Options = options;
        (Missing, Notices) = (options.Missing, notices);
        Source = RowSources.Open(stream, name, options, notices, cancellation);
        rest = WithoutBlanks(Source.ReadRows().Where(row => row.Line > options.SkipLines)).GetEnumerator();

        var sample = ReadSample();
        var layout =
            Source.Declared is { } declared ? new TableLayout([.. declared.Names], -1, 0, declared.Names.Count)
            : sample.Count > 0 ? LayoutDetector.Detect(sample, Source, options)
            : throw new BadDataException(
                $"{name} is empty{(options.SkipLines > 0 ? " after the lines that --skip leaves out" : "")}."
            );
        Header = layout.Header;
        Names = ColumnNames.Complete(Header, layout.Width, (old, renamed) =>
            notices.Warn($"{name}: the name {Wording.Quote(old)} is used again; that column is called {Wording.Quote(renamed)}.")
        );
        DecimalMark = options.DecimalMark ?? DecimalMarks.Detect(sample.Skip(layout.FirstDataRow), Source);
        shaper = new RowShaper(
            Source,
            layout,
            layout.HeaderRow >= 0 ? sample[layout.HeaderRow].Cells : null,
            DecimalMark,
            notices
        );
        Describe(sample, layout);
        Sample = [.. sample.Skip(layout.FirstDataRow)];
    }

    public ReadOptions Options { get; }

    public RowSource Source { get; }

    public INotices Notices { get; }

    public string Name => Source.Name;

    /// <summary>The column names as the file has them, or null without a header.</summary>
    public IReadOnlyList<string>? Header { get; }

    /// <summary>A distinct name for each column.</summary>
    public IReadOnlyList<string> Names { get; }

    public char DecimalMark { get; }

    public MissingWords Missing { get; }

    /// <summary>The first rows below the header, to guess from; they may be ragged.</summary>
    public IReadOnlyList<RawRow> Sample { get; }

    /// <summary>The file's size in bytes, if it is known.</summary>
    public long? Size => stream.CanSeek ? stream.Length : null;

    public double ShareRead => Size is > 0 and long size ? stream.Position / (double)size : 0;

    public static TableReader Open(string path, ReadOptions options, INotices notices, CancellationToken cancellation)
    {
        var stream = path == StandardInput ? Console.OpenStandardInput() : InputFile.Open(path);
        string name = path == StandardInput ? "standard input" : Path.GetFileName(path);
        try
        {
            return new TableReader(stream, name, options, notices, cancellation);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>The data rows in order. They can be read once.</summary>
    public IEnumerable<RawRow> ReadRows() => shaper.Shape(Sample.Concat(Remaining()));

    public BadDataException CellError(long line, int column, string message) =>
        new($"{Name}, line {line}, column {column + 1} ({Wording.Quote(Names[column])}): {message}");

    public void Dispose()
    {
        rest.Dispose();
        stream.Dispose();
    }

    private IEnumerable<RawRow> Remaining()
    {
        while (rest.MoveNext())
        {
            yield return rest.Current;
        }

        if (Sample.Count > 0 && lastEmptyRowAboveData > Sample[0].Line)
        {
            Notices.Note($"{Name}: rows of empty cells, as on line {lastEmptyRowAboveData}, are skipped and get no row number.");
        }
    }

    private IEnumerable<RawRow> WithoutBlanks(IEnumerable<RawRow> rows)
    {
        long lastEmptyRow = 0;
        foreach (var row in rows)
        {
            if (row.IsBlank)
            {
                lastEmptyRow = row.Cells.Length > 1 ? row.Line : lastEmptyRow;
                continue;
            }

            lastEmptyRowAboveData = lastEmptyRow;
            yield return row;
        }
    }

    private List<RawRow> ReadSample()
    {
        var sample = new List<RawRow>();
        for (
            int cells = 0;
            sample.Count < SampleRows && cells < SampleCells && rest.MoveNext();
            cells += rest.Current.Cells.Length
        )
        {
            sample.Add(rest.Current.Cells.Length <= Limits.Columns ? rest.Current : throw Source.TooWide(rest.Current.Line));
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
                $"{Name}: skipped {Wording.Count(above, "line")} above the table, starting with {Quote(sample[0])}. Pass --skip and --header to set where it starts."
            );
        }

        foreach (var row in sample[Math.Min(above + 1, layout.FirstDataRow)..layout.FirstDataRow])
        {
            Notices.Warn(
                $"{Name}, line {row.Line}: skipped {Quote(row)} below the header, since it has words where the other rows have numbers."
            );
        }

        static string Quote(RawRow row) => Wording.Quote(string.Join(' ', row.Cells.Where(cell => cell.Length > 0)));
    }
}
