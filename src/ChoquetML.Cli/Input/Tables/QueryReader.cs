using ChoquetML.Cli.Input.Formats;
using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a file in the terms of a trained model, a block of rows at a time.</summary>
internal sealed class QueryReader
{
    private readonly TableReader _reader;
    private readonly Problems _problems;
    private readonly int _groupColumn;
    private readonly bool _withLabel;

    // The features, and then the label if it is wanted.
    private readonly int[] _positions;
    private readonly Func<CellColumn, Column>[] _builders;

    /// <param name="reader">The file.</param>
    /// <param name="schema">The model's columns.</param>
    /// <param name="labelUse">Unless it is none, the file must have the label too.</param>
    public QueryReader(TableReader reader, TableSchema schema, LabelUse labelUse = LabelUse.None)
    {
        _reader = reader;
        _withLabel = labelUse != LabelUse.None;
        var (features, label) = ColumnMatcher.Match(reader, schema);
        if (_withLabel && label < 0)
        {
            throw new BadDataException(
                $"{reader.Name} lacks the label column {Wording.Quote(schema.Label!.Name)}, which {(labelUse == LabelUse.Testing ? "a test file needs" : "rows to learn from need")}. Use 'choquet predict' for rows without labels."
            );
        }

        _problems = new Problems(reader);
        _groupColumn = ColumnMatcher.MatchGroup(reader, schema);
        _positions = _withLabel ? [.. features, label] : features;
        _builders = Builders(schema, labelUse);
    }

    /// <summary>The file's columns whose cells each block carries in <see cref="Table.Kept"/>.</summary>
    public int[] KeptColumns { get; init; } = [];

    public IEnumerable<Table> ReadBlocks(int rowsPerBlock)
    {
        using var rows = _reader.ReadRows().GetEnumerator();
        while (ReadBlock(rows, rowsPerBlock) is { } block)
        {
            yield return block;
        }
    }

    private Func<CellColumn, Column>[] Builders(TableSchema schema, LabelUse labelUse)
    {
        var missing = schema.Missing.Then(_reader.Missing);
        var habits = new FileHabits(_reader, _problems);
        var sample = new CellTable(_reader, _positions);
        foreach (var row in _reader.Sample)
        {
            sample.Add(row);
        }

        Func<CellColumn, Column> Builder(ColumnSchema trained, int place)
        {
            if (trained.Categories is not null)
            {
                return new QueryCategories(trained, missing, place == schema.Features.Count ? labelUse : LabelUse.None).Read;
            }

            var values = new QueryValues(trained, missing, habits, _problems);
            values.Preview(sample.Columns[place]);
            return cells => values.Read(cells, mayBeInfinite: !_withLabel);
        }

        return [.. (_withLabel ? schema.Features.Append(schema.Label!) : schema.Features).Select(Builder)];
    }

    private Table? ReadBlock(IEnumerator<RawRow> rows, int mostRows)
    {
        var cells = new CellTable(_reader, _positions);
        var groups = _groupColumn < 0 ? null : new GroupBuilder(_reader, _groupColumn);
        var kept = new List<string[]>();
        while (cells.RowCount < mostRows && rows.MoveNext())
        {
            var row = rows.Current;
            cells.Add(row);
            groups?.Add(row);
            if (KeptColumns.Length > 0)
            {
                kept.Add(Array.ConvertAll(KeptColumns, column => row.Cells[column]));
            }
        }

        if (cells.RowCount == 0)
        {
            return null;
        }

        Column[] columns = [.. _builders.Zip(cells.Columns, (build, column) => build(column))];
        _problems.ThrowIfAny();
        return new Table(
            _reader.Name,
            cells.RowCount,
            _withLabel ? columns[..^1] : columns,
            _withLabel ? columns[^1] : null,
            _reader.Names.Count
        )
        {
            Groups = groups?.Build(),
            Kept = kept,
        };
    }
}
