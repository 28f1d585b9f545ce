using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Cli.Input.Tables;

/// <summary>Shows chosen rows of a table to ML.NET as named columns, without copying them.</summary>
internal sealed class TableView : IDataView
{
    private readonly int[] rows;
    private readonly Func<Func<int>, Delegate>[] getters;

    /// <param name="features">Become float and text columns under their own names.</param>
    /// <param name="rows">The rows to show, in order.</param>
    /// <param name="label">Becomes a float column, or a key column of its classes.</param>
    public TableView(IEnumerable<Column> features, int[] rows, Column? label = null)
    {
        this.rows = rows;
        var schema = new DataViewSchema.Builder();
        var made = new List<Func<Func<int>, Delegate>>();
        foreach (var column in features)
        {
            made.Add(column is TextColumn texts ? AddTexts(schema, texts) : AddNumbers(schema, (NumberColumn)column));
        }

        if (label is not null)
        {
            made.Add(label is TextColumn classes ? AddKeys(schema, classes) : AddNumbers(schema, (NumberColumn)label));
        }

        (Schema, getters) = (schema.ToSchema(), [.. made]);
    }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => rows.Length;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) => new Cursor(this);

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) => [new Cursor(this)];

    private static Func<Func<int>, Delegate> AddNumbers(DataViewSchema.Builder schema, NumberColumn column)
    {
        schema.AddColumn(column.Name, NumberDataViewType.Single);
        return row => new ValueGetter<float>((ref value) => value = column.Values[row()]);
    }

    private static Func<Func<int>, Delegate> AddTexts(DataViewSchema.Builder schema, TextColumn column)
    {
        schema.AddColumn(column.Name, TextDataViewType.Instance);
        return row => new ValueGetter<ReadOnlyMemory<char>>((ref value) => value = column[row()].AsMemory());
    }

    private static Func<Func<int>, Delegate> AddKeys(DataViewSchema.Builder schema, TextColumn column)
    {
        var names = new VBuffer<ReadOnlyMemory<char>>(column.Categories.Count, [.. column.Categories.Select(name => name.AsMemory())]);
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.Add("KeyValues", new VectorDataViewType(TextDataViewType.Instance, names.Length), (ref VBuffer<ReadOnlyMemory<char>> value) => names.CopyTo(ref value));
        schema.AddColumn(column.Name, new KeyDataViewType(typeof(uint), names.Length), annotations.ToAnnotations());
        return row => new ValueGetter<uint>((ref value) => value = (uint)(column.Codes[row()] + 1));
    }

    private sealed class Cursor(TableView view) : DataViewRowCursor
    {
        private int position = -1;

        public override long Position => position < view.rows.Length ? position : -1;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)view.getters[column.Index](() => view.rows[position]);

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)position, 0);

        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override bool MoveNext() => position < view.rows.Length && ++position < view.rows.Length;
    }
}
