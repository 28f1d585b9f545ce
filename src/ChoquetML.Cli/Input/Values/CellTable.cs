using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input.Values;

/// <summary>Collects some columns of a file, within the limits for a table in memory.</summary>
internal sealed class CellTable
{
    private readonly TableReader reader;
    private readonly LineNumbers lines = new();

    public CellTable(TableReader reader, IEnumerable<int> positions)
    {
        this.reader = reader;
        Columns = [.. positions.Select(position => new CellColumn(reader, position, lines))];
    }

    public CellColumn[] Columns { get; }

    public int RowCount => lines.Count;

    public void Add(RawRow row)
    {
        lines.Add(row.Line);
        if (RowCount > Limits.Rows || (long)RowCount * Columns.Length > Limits.Cells)
        {
            throw reader.Source.Error(
                row.Line,
                $"the table passes the limit of {Wording.Count(Limits.Rows, "row")} or {Wording.Count(Limits.Cells, "cell")}. Use a sample of its rows, or --ignore some columns."
            );
        }

        foreach (var column in Columns)
        {
            column.Add(row);
        }
    }
}
