using System.Runtime.CompilerServices;
using ChoquetML.Data.Formats;
using ChoquetML.Data.Rows;

namespace ChoquetML.Data.Tables;

/// <summary>Collects the cells of some columns for a run of rows, within the limits for a table in memory.</summary>
internal sealed class CellBlock
{
    private readonly RowReader _reader;
    private readonly TableColumn[] _wanted;

    public CellBlock(RowReader reader, TableColumn[] wanted, Action<TableNotice> tell)
    {
        _reader = reader;
        _wanted = wanted;
        var source = new CellSource(reader.Name, Lines, tell);
        Columns = Array.ConvertAll(wanted, column => new CellColumn(source, reader.Names[column.Index], OriginOf(column.Index)));
    }

    public LineNumbers Lines { get; } = new();

    public CellColumn[] Columns { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(RawRow row)
    {
        Lines.Add(row.Line);
        if (!FileLimits.AllowTable(Lines.Count, Math.Min(Columns.Length, FileLimits.Columns)))
        {
            throw _reader.Source.Error(
                row.Line,
                $"the table passes the limit of {Phrase.Count(FileLimits.Rows, "row")} or {Phrase.Count(FileLimits.Cells, "cell")}. Use a sample of its rows, or fewer columns."
            );
        }

        for (int place = 0; place < Columns.Length; place++)
        {
            var wanted = _wanted[place];
            string cell = row[wanted.Index];
            if (!wanted.KeepsMissingWords && _reader.Missing.Contains(cell))
            {
                cell = "";
            }
            else if (row.HasStoredNumber(wanted.Index))
            {
                cell = Stored(cell, wanted, Columns[place]);
            }

            Columns[place].Add(cell);
        }
    }

    private string Stored(string cell, TableColumn wanted, CellColumn cells)
    {
        // A model that learned from plain numbers gets the share that the workbook stores.
        string number =
            wanted.Format is { Unit: not "%" } && cell.EndsWith('%') ? Percentages.ShareOf(cell, _reader.DecimalMark) : cell;
        if (cells.Origin.StatedMark is null && number.AsSpan().ContainsAny('.', ','))
        {
            cells.Origin = cells.Origin with { StatedMark = _reader.DecimalMark };
        }

        return number;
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

    private ColumnHeading HeadingOf(int column) =>
        _reader.Source.Declared switch
        {
            { } declared when declared.Unused.Contains(column) => ColumnHeading.Unused,
            { } declared when declared.NominalValues[column] is { } values => values.All(value =>
                _reader.Missing.Contains(value) || Numbers.IsNumber(value)
            )
                ? ColumnHeading.NominalNumbers
                : ColumnHeading.NominalWords,
            _ when _reader.Header is null => ColumnHeading.Absent,
            _ => _reader.Header[column].Length == 0 ? ColumnHeading.Blank : ColumnHeading.Named,
        };
}
