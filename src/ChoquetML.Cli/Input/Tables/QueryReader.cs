using Microsoft.ML;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Reads a file in the terms of a trained model, a block of rows at a time.</summary>
internal sealed class QueryReader
{
    private readonly TableReader _reader;
    private readonly ValueFormat _plain;
    private readonly bool _withLabel;
    private readonly bool _allowsInfinity;
    private readonly int _groupColumn;

    // The features, and then the label if it is wanted.
    private readonly (ColumnSchema Trained, int Position)[] _columns;

    /// <param name="reader">The file.</param>
    /// <param name="schema">The model's columns.</param>
    /// <param name="notices">Hears how they were matched.</param>
    /// <param name="labelUse">Unless it is none, the file must have the label too, if the model has one.</param>
    public QueryReader(TableReader reader, TableSchema schema, INotices notices, LabelUse labelUse = LabelUse.None)
    {
        _reader = reader;
        _plain = new ValueFormat { ReadsRemainders = schema.ReadsRemainders };
        _withLabel = labelUse != LabelUse.None && schema.Label is not null;
        _allowsInfinity = labelUse == LabelUse.None;
        var (features, label) = ColumnMatcher.Match(reader, schema, notices);
        if (_withLabel && label < 0)
        {
            throw new BadDataException(
                $"{reader.Name} lacks the label column {Wording.Quote(schema.Label!.Name)}, which {(labelUse == LabelUse.Testing ? "a test file needs" : "rows to learn from need")}. Use 'choquet predict' for rows without labels."
            );
        }

        _groupColumn = ColumnMatcher.MatchGroup(reader, schema);
        _columns = [.. schema.Features.Zip(features), .. _withLabel ? new[] { (schema.Label!, label) } : []];
    }

    /// <summary>The file's columns whose cells each block carries in <see cref="Table.Kept"/>.</summary>
    public int[] KeptColumns { get; init; } = [];

    /// <summary>The file's column for <see cref="Table.Ids"/>, if they are wanted.</summary>
    public int? IdColumn { get; init; }

    /// <summary>The file's column for <see cref="Table.Weights"/>, if they are wanted.</summary>
    public int? WeightColumn { get; init; }

    public IEnumerable<Table> ReadBlocks(int rowsPerBlock) => _reader.ReadBlocks(Wanted(), rowsPerBlock).Select(TableOf);

    public Table ReadAll() => TableOf(_reader.Read(Wanted()));

    private TableColumn[] Wanted() =>
        [
            .. _columns.Select(column =>
                column.Trained.Categories switch
                {
                    null => TableColumn.Values(column.Position, column.Trained.Format ?? _plain, allowInfinity: _allowsInfinity),
                    [] => TableColumn.Text(column.Position),
                    var known => TableColumn.Categories(column.Position, known),
                }
            ),
            .. KeptColumns.Select(column => TableColumn.Text(column, keepMissingWords: true)),
            .. IdColumn is { } id ? new[] { TableColumn.Text(id, keepMissingWords: true) } : [],
            .. WeightColumn is { } weight ? new[] { TableColumn.Values(weight, _plain) } : [],
            .. _groupColumn < 0 ? [] : new[] { TableColumn.Categories(_groupColumn, []) },
        ];

    private Table TableOf(IDataView block)
    {
        Column ColumnOf((ColumnSchema Trained, int Position) column, int place) =>
            column.Trained.Categories is null
                ? NumberColumn.Of(
                    column.Trained.Name,
                    column.Position,
                    block.Read(block.Schema[place], (double value) => value),
                    column.Trained.Format
                )
                : block.Categories(block.Schema[place], column.Trained.Name, column.Position);

        int rows = (int)block.GetRowCount()!.Value;
        Column[] columns = [.. _columns.Select(ColumnOf)];
        string[][] kept = [.. block.Schema.Skip(columns.Length).Take(KeptColumns.Length).Select(column => block.Texts(column))];
        var table = new Table(
            _reader.Name,
            rows,
            _withLabel ? columns[..^1] : columns,
            _withLabel ? columns[^1] : null,
            _reader.ColumnNames.Count
        )
        {
            Groups =
                _groupColumn < 0 ? null : block.Categories(block.Schema[^1], _reader.ColumnNames[_groupColumn], _groupColumn),
            Ids = IdColumn is { } id
                ? block.Categories(block.Schema[columns.Length + kept.Length], _reader.ColumnNames[id], id)
                : null,
            Kept = Table.ByRow(kept),
        };
        return WeightColumn is { } weight
            ? table.WithWeights(block.Numbers(block.Schema[_reader.ColumnNames[weight]], weight))
            : table;
    }
}
