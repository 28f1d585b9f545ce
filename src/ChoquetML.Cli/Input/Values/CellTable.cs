using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input.Values;

/// <summary>Collects some columns of a file, within the limits for a table in memory.</summary>
internal sealed class CellTable
{
    private readonly TableReader _reader;
    private readonly LineNumbers _lines = new();

    public CellTable(TableReader reader, IEnumerable<int> positions)
    {
        _reader = reader;
        Columns = [.. positions.Select(position => new CellColumn(reader, position, _lines))];
    }

    public CellColumn[] Columns { get; }

    public int RowCount => _lines.Count;

    public void Add(RawRow row)
    {
        _lines.Add(row.Line);
        if (RowCount > FileLimits.Rows || (long)RowCount * Columns.Length > FileLimits.Cells)
        {
            throw _reader.Source.Error(
                row.Line,
                $"the table passes the limit of {Wording.Count(FileLimits.Rows, "row")} or {Wording.Count(FileLimits.Cells, "cell")}. Use a sample of its rows, or --ignore some columns."
            );
        }

        foreach (var column in Columns)
        {
            column.Add(row);
        }
    }
}
