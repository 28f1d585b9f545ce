using ChoquetML.Cli.Input.Formats;
using ChoquetML.Cli.Input.Values;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a file in the terms of a trained model, a block of rows at a time.</summary>
internal sealed class QueryReader
{
    private readonly TableReader reader;
    private readonly Problems problems;
    private readonly int groupColumn;
    private readonly bool withLabel;

    // The features, and then the label if it is wanted.
    private readonly int[] positions;
    private readonly Func<CellColumn, Column>[] builders;

    /// <param name="reader">The file.</param>
    /// <param name="schema">The model's columns.</param>
    /// <param name="labelUse">Unless it is none, the file must have the label too.</param>
    public QueryReader(TableReader reader, TableSchema schema, LabelUse labelUse = LabelUse.None)
    {
        this.reader = reader;
        withLabel = labelUse != LabelUse.None;
        var (features, label) = ColumnMatcher.Match(reader, schema);
        if (withLabel && label < 0)
        {
            throw new BadDataException(
                $"{reader.Name} lacks the label column {Wording.Quote(schema.Label!.Name)}, which {(labelUse == LabelUse.Testing ? "a test file needs" : "rows to learn from need")}. Use 'choquet predict' for rows without labels."
            );
        }

        problems = new Problems(reader);
        groupColumn = ColumnMatcher.MatchGroup(reader, schema);
        positions = withLabel ? [.. features, label] : features;
        builders = Builders(schema, labelUse);
    }

    /// <summary>The file's columns whose cells each block carries in <see cref="Table.Kept"/>.</summary>
    public int[] KeptColumns { get; init; } = [];

    public IEnumerable<Table> ReadBlocks(int rowsPerBlock)
    {
        using var rows = reader.ReadRows().GetEnumerator();
        while (ReadBlock(rows, rowsPerBlock) is { } block)
        {
            yield return block;
        }
    }

    private Func<CellColumn, Column>[] Builders(TableSchema schema, LabelUse labelUse)
    {
        var missing = schema.Missing.Then(reader.Missing);
        var habits = new FileHabits(reader, problems);
        var sample = new CellTable(reader, positions);
        foreach (var row in reader.Sample)
        {
            sample.Add(row);
        }

        Func<CellColumn, Column> Builder(ColumnSchema trained, int place)
        {
            if (trained.Categories is not null)
            {
                return new QueryCategories(trained, missing, place == schema.Features.Count ? labelUse : LabelUse.None).Read;
            }

            var values = new QueryValues(trained, missing, habits, problems);
            values.Preview(sample.Columns[place]);
            return cells => values.Read(cells, mayBeInfinite: !withLabel);
        }

        return [.. (withLabel ? schema.Features.Append(schema.Label!) : schema.Features).Select(Builder)];
    }

    private Table? ReadBlock(IEnumerator<RawRow> rows, int mostRows)
    {
        var cells = new CellTable(reader, positions);
        var groups = groupColumn < 0 ? null : new GroupBuilder(reader, groupColumn);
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

        Column[] columns = [.. builders.Zip(cells.Columns, (build, column) => build(column))];
        problems.ThrowIfAny();
        return new Table(
            reader.Name,
            cells.RowCount,
            withLabel ? columns[..^1] : columns,
            withLabel ? columns[^1] : null,
            reader.Names.Count
        )
        {
            Groups = groups?.Build(),
            Kept = kept,
        };
    }
}
