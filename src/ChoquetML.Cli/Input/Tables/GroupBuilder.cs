using ChoquetML.Cli.Input.Formats;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Collects the column that says which rows belong together.</summary>
internal sealed class GroupBuilder(TableReader reader, int column)
{
    private readonly TextCells _names = new();

    public int Column => column;

    public void Add(RawRow row)
    {
        string cell = row.Cells[column];
        _names.Add(reader.Missing.Contains(cell) ? null : CellText.WithoutZeroFraction(cell), row.Line);
    }

    public TextColumn Build() => _names.ToColumn(reader.Names[column], column);
}
