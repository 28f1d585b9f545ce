using ChoquetML.Data.Formats;
using ChoquetML.Data.Rows;

namespace ChoquetML.Data.Tables;

/// <summary>Turns runs of a file's rows into data views of some of its columns.</summary>
internal sealed class BlockReader
{
    private const int RowsPerReport = 4096;

    private readonly RowReader _reader;
    private readonly TableColumn[] _wanted;
    private readonly Problems _problems = new();
    private readonly TableHabits _habits;
    private readonly Func<CellColumn, StoredColumn?>[] _builders;
    private readonly HashSet<(string? Column, TableNoticeKind Kind)> _told = [];

    public BlockReader(RowReader reader, TableColumn[] wanted)
    {
        _reader = reader;
        _wanted = wanted;
        _habits = new TableHabits(_problems);
        var sample = new CellBlock(reader, wanted, reader.Notices.Tell);
        foreach (var row in wanted.Any(column => column.Format is not null) ? reader.Sample : [])
        {
            sample.Add(row);
        }

        _builders = [.. wanted.Zip(sample.Columns, BuilderOf)];
    }

    /// <summary>The next rows; a view without rows at the end of the file.</summary>
    public FileView Read(IEnumerator<RawRow> rows, int mostRows, Action<double>? progress)
    {
        var block = new CellBlock(_reader, _wanted, Tell);
        while (block.Lines.Count < mostRows && rows.MoveNext())
        {
            block.Add(rows.Current);
            if (block.Lines.Count % RowsPerReport == 0)
            {
                progress?.Invoke(_reader.ShareRead);
            }
        }

        var cells = block.Columns;
        var columns = new StoredColumn?[cells.Length];
        for (int place = 0; place < cells.Length; place++)
        {
            _reader.Options.CancellationToken.ThrowIfCancellationRequested();
            columns[place] = _builders[place](cells[place]);

            // The cells of a long table would take as much room again.
            cells[place] = columns[place] is null ? cells[place] : null!;
        }

        _problems.ThrowIfAny();
        StoredColumn[] all = [.. columns.Select((column, place) => column ?? Finish(cells[place], _wanted[place]))];

        return new FileView(_reader.Name, block.Lines, all);
    }

    private Func<CellColumn, StoredColumn?> BuilderOf(TableColumn wanted, CellColumn sample) =>
        wanted switch
        {
            { Format: not null } => new KnownValues(wanted, sample, _habits, _problems).Read,
            { Known: { } known } => new KnownCategories(known).Read,
            { IsGuessed: true } => cells => PlainColumns.Guess(cells, wanted.MayBeBoolean, _habits, mayWait: true),
            _ => _ => null,
        };

    // By now another column may have shown the decimal mark.
    private StoredColumn Finish(CellColumn cells, TableColumn wanted)
    {
        var numbers = wanted.IsGuessed ? PlainColumns.Guess(cells, mayBeBoolean: false, _habits, mayWait: false) : null;
        cells.Origin = cells.Origin with { ShownMark = cells.Origin.ShownMark ?? _habits.ProvedMark };
        return numbers ?? StoredColumn.OfTexts(cells);
    }

    // Each block would say the same of a column again.
    private void Tell(TableNotice notice)
    {
        if (_told.Add((notice.ColumnName, notice.Kind)))
        {
            _reader.Notices.Tell(notice);
        }
    }
}
