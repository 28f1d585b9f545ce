using System.Runtime.CompilerServices;
using ChoquetML.Data.Rows;
using ChoquetML.Inference;

namespace ChoquetML.Data.Tables;

/// <summary>Collects a run of a file's rows as a <see cref="Table"/>, within the limits for one in memory.</summary>
internal sealed class TableBuilder
{
    private readonly RowReader _reader;
    private readonly CellSource _source;
    private readonly CellColumn[] _columns;

    public TableBuilder(RowReader reader)
    {
        _reader = reader;
        _source = new CellSource(reader.Name, new LineNumbers(), reader.Notices.Tell);
        _columns = [.. reader.Names.Select((name, column) => new CellColumn(_source, name, OriginOf(column)))];
    }

    public int RowCount => _source.Lines.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RawRow row)
    {
        _source.Lines.Add(row.Line);
        if (!FileLimits.AllowTable(RowCount, _columns.Length))
        {
            throw _reader.Source.Error(
                row.Line,
                $"the table passes the limit of {Phrase.Count(FileLimits.Rows, "row")} or {Phrase.Count(FileLimits.Cells, "cell")}. Use a sample of its rows, or fewer columns."
            );
        }

        for (int column = 0; column < _columns.Length; column++)
        {
            var cells = _columns[column];
            cells.Add(row[column]);
            if (row.IsOmitted is { } isOmitted)
            {
                cells.Omitted.Add(isOmitted[column]);
            }

            if (row.HasStoredNumber(column) && !(cells.Origin is { HasStoredNumbers: true, StatedMark: not null }))
            {
                NoteStoredNumber(cells, row[column]);
            }
        }
    }

    /// <summary>The table, with a type for each column of plain numbers or truths but those that are to stay text.</summary>
    public Table Typed(IEnumerable<int> texts)
    {
        PlainTypes.Assign([.. _columns.ExceptBy(texts, cells => cells.Origin.Position)], _reader.Options.CancellationToken);
        return new(_source, _columns);
    }

    /// <summary>The table as text. Later blocks of a file share the schema of the first, and so are read like it.</summary>
    public Table Block(Table? first) => new(_source, _columns, first);

    private void NoteStoredNumber(CellColumn cells, string number)
    {
        bool showsMark = number.AsSpan().ContainsAny('.', ',');
        if (showsMark || !cells.Origin.HasStoredNumbers)
        {
            char? mark = showsMark ? _reader.DecimalMark : cells.Origin.StatedMark;
            cells.Origin = cells.Origin with { HasStoredNumbers = true, StatedMark = mark };
        }
    }

    private ColumnOrigin OriginOf(int column) =>
        new(column)
        {
            Heading = HeadingOf(column),
            Separator = _reader.Source.Separator,
            StatedMark = _reader.Options.DecimalMark,
            ShownMark = _reader.ShownMark,
            DateOrder = _reader.Options.DateOrder,
            Missing = _reader.Missing,
        };

    private bool AreNumbers(string[] values) => values.All(value => _reader.Missing.Contains(value) || Numbers.IsNumber(value));

    private ColumnHeading HeadingOf(int column) =>
        _reader.Source.Declared switch
        {
            { } declared when declared.Unused.Contains(column) => ColumnHeading.Unused,
            { } declared when declared.NominalValues[column] is { } values => AreNumbers(values)
                ? ColumnHeading.NominalNumbers
                : ColumnHeading.NominalWords,
            _ when _reader.Source is LibsvmSource => ColumnHeading.SparseIndex,
            _ when _reader.Header is null => ColumnHeading.Absent,
            _ => _reader.Header[column].Length == 0 ? ColumnHeading.Blank : ColumnHeading.Named,
        };
}
