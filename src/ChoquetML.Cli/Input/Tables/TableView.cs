using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Shows chosen rows of a table to ML.NET as named columns, without copying them.</summary>
internal sealed class TableView : IDataView
{
    private readonly ViewColumn[] columns;
    private readonly int[] rows;

    public TableView(ViewColumn[] columns, int[] rows)
    {
        (this.columns, this.rows) = (columns, rows);
        var schema = new DataViewSchema.Builder();
        Array.ForEach(columns, column => schema.AddColumn(column.Name, column.Type, column.Annotations));
        Schema = schema.ToSchema();
    }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => rows.Length;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [new Cursor(this)];

    private sealed class Cursor(TableView view) : DataViewRowCursor
    {
        private int position = -1;

        public override long Position => position < view.rows.Length ? position : -1;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)view.columns[column.Index].Getter(() => view.rows[position]);

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)position, 0);

        public override bool IsColumnActive(DataViewSchema.Column column) => view.columns[column.Index].Sources.Length > 0;

        public override bool MoveNext() => position < view.rows.Length && ++position < view.rows.Length;
    }
}
