using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Shows chosen rows of a table to ML.NET as named columns, without copying them.</summary>
internal sealed class TableView : IDataView
{
    private readonly ViewColumn[] _columns;
    private readonly int[] _rows;

    public TableView(ViewColumn[] columns, int[] rows)
    {
        (_columns, _rows) = (columns, rows);
        var schema = new DataViewSchema.Builder();
        Array.ForEach(columns, column => schema.AddColumn(column.Name, column.Type, column.Annotations));
        Schema = schema.ToSchema();
    }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => _rows.Length;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [new Cursor(this)];

    private sealed class Cursor(TableView view) : DataViewRowCursor
    {
        private int _position = -1;

        public override long Position => _position < view._rows.Length ? _position : -1;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)view._columns[column.Index].Getter(() => view._rows[_position]);

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)_position, 0);

        public override bool IsColumnActive(DataViewSchema.Column column) => view._columns[column.Index].Sources.Length > 0;

        public override bool MoveNext() => _position < view._rows.Length && ++_position < view._rows.Length;
    }
}
