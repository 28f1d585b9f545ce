namespace ChoquetML.Tables;

/// <summary>The place of a cell as it was written.</summary>
internal readonly record struct TableCell(CellColumn Column, int Row)
{
    public TableException Error(string message) => new([Column.At(Column.Lines[Row], message)]);
}

/// <summary>Named columns of cells in memory. It never changes, so any number of cursors may read it at once.</summary>
/// <remarks>
/// A column of plain numbers has their type, for ML.NET's own steps. That type is a guess from this table alone, so every column
/// also gives its <see cref="TableCell"/>, which a trained schema reads in its own terms.
/// </remarks>
internal sealed class Table : IDataView
{
    // The cells that this table's rows show; null for all in order.
    private readonly int[]? _rows;

    public Table(CellSource source, IReadOnlyList<CellColumn> columns, Table? firstBlock = null)
    {
        Source = source;
        Columns = columns;
        Schema = firstBlock?.Schema ?? SchemaOf(columns);
    }

    private Table(Table whole, int[] rows)
    {
        Source = whole.Source with { Lines = new LineNumbers() };
        Array.ForEach(rows, row => Lines.Add(whole.Lines[row]));
        Columns = whole.Columns;
        _rows = whole._rows is null ? rows : Rows.Take(whole._rows, rows);
        Schema = whole.Schema;
    }

    public CellSource Source { get; }

    /// <summary>The file's name in messages.</summary>
    public string Name => Source.FileName ?? "the data";

    public LineNumbers Lines => Source.Lines;

    public IReadOnlyList<CellColumn> Columns { get; }

    public int RowCount => Lines.Count;

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    /// <summary>Some rows in any order, without a copy of their cells.</summary>
    public Table Take(int[] rows) => new(this, rows);

    /// <summary>What a reader gives for each row of one column.</summary>
    public T[] Read<T>(ColumnSource source, Func<DataViewRow, ColumnSource, Func<T>> open)
    {
        using var cursor = GetRowCursor(source.Columns);
        var read = open(cursor, source);
        var values = new T[RowCount];
        while (cursor.MoveNext())
        {
            values[cursor.Position] = read();
        }

        return values;
    }

    public long? GetRowCount() => RowCount;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(this, new ColumnRequest(Schema, Schema, columnsNeeded));

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded)];

    private static DataViewSchema SchemaOf(IEnumerable<CellColumn> columns)
    {
        var schema = new DataViewSchema.Builder();
        foreach (var cells in columns)
        {
            var annotations = new DataViewSchema.Annotations.Builder();
            (cells.Origin with { IsBlank = !cells.HasText }).Annotate(annotations);
            FormEvidence.Annotate(annotations, cells);
            DataViewType type = cells.Values switch
            {
                float[] => NumberDataViewType.Single,
                double[] => NumberDataViewType.Double,
                bool[] or bool?[] => BooleanDataViewType.Instance,
                _ => TextDataViewType.Instance,
            };
            schema.AddColumn(cells.Name, type, annotations.ToAnnotations());
        }

        return schema.ToSchema();
    }

    private sealed class Cursor(Table table, ColumnRequest request) : DataViewRowCursor
    {
        private const string NullBoolean =
            "the value is null, which a Boolean cannot say. Put FeaturizeTable first, or leave such rows out.";

        private int _row = -1;
        private bool _isDone;

        public override long Position => _row;

        public override long Batch => 0;

        public override DataViewSchema Schema => table.Schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => request.IsActive(column);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            Func<DataViewSchema.Column, Delegate> open = typeof(TValue) == typeof(TableCell) ? CellGetter : TypedGetter;
            return request.GetterOf<TValue>(column, open, open);
        }

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)RowIn(null), 0);

        public override bool MoveNext()
        {
            _isDone |= _row + 1 == table.RowCount;
            _row = _isDone ? -1 : _row + 1;
            return !_isDone;
        }

        protected override void Dispose(bool disposing)
        {
            _isDone = true;
            _row = -1;
            base.Dispose(disposing);
        }

        private ValueGetter<TableCell> CellGetter(DataViewSchema.Column column)
        {
            var (cells, rows) = (table.Columns[column.Index], table._rows);
            return (ref cell) => cell = new(cells, RowIn(rows));
        }

        private Delegate TypedGetter(DataViewSchema.Column column)
        {
            var (cells, rows) = (table.Columns[column.Index], table._rows);
            ValueGetter<T> From<T>(T[] values) => (ref value) => value = values[RowIn(rows)];
            var texts = cells.Texts.GetEnumerator();
            return cells.Values switch
            {
                float[] floats => From(floats),
                double[] doubles => From(doubles),
                bool[] truths => From(truths),
                bool?[] truths => new ValueGetter<bool>(
                    (ref truth) => truth = truths[RowIn(rows)] ?? throw new TableCell(cells, RowIn(rows)).Error(NullBoolean)
                ),
                _ => new ValueGetter<ReadOnlyMemory<char>>(
                    (ref text) => text = cells.Shown(texts.At(RowIn(rows)).ToString()).AsMemory()
                ),
            };
        }

        private int RowIn(int[]? rows) =>
            _row >= 0
                ? rows?[_row] ?? _row
                : throw new InvalidOperationException(
                    "The cursor is on no row. Call MoveNext first, and stop when it gives false."
                );
    }
}
