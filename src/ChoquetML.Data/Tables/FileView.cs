using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Data.Tables;

/// <summary>A column of a <see cref="FileView"/>.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Origin">What the file says of it.</param>
/// <param name="Type">Its type.</param>
/// <param name="Getter">Makes its getter, given what tells the cursor's row.</param>
internal sealed record StoredColumn(string Name, ColumnOrigin Origin, DataViewType Type, Func<Func<int>, Delegate> Getter)
{
    public static StoredColumn Of<T>(CellColumn cells, DataViewType type, T[] values) =>
        new(cells.Name, cells.Origin, type, row => new ValueGetter<T>((ref value) => value = values[row()]));

    public static StoredColumn OfTexts(CellColumn cells) =>
        new(cells.Name, cells.Origin, TextDataViewType.Instance, row => TextGetter(cells.Texts, row));

    // The texts stay packed, so a getter follows its cursor through them.
    private static ValueGetter<ReadOnlyMemory<char>> TextGetter(PackedTexts texts, Func<int> currentRow)
    {
        var unpacked = texts.GetEnumerator();
        int reached = -1;
        return (ref text) =>
        {
            for (int row = currentRow(); reached < row; reached++)
            {
                unpacked.MoveNext();
            }

            text = unpacked.Keep().AsMemory();
        };
    }
}

/// <summary>Rows of a file in memory. It never changes, so any number of cursors may read it at once.</summary>
internal sealed class FileView : IDataView, IFileView
{
    private readonly StoredColumn[] _columns;

    public FileView(string fileName, LineNumbers lines, StoredColumn[] columns)
    {
        FileName = fileName;
        Lines = lines;
        _columns = columns;
        var schema = new DataViewSchema.Builder();
        foreach (var column in columns)
        {
            schema.AddColumn(column.Name, column.Type, column.Origin.ToAnnotations());
        }

        Schema = schema.ToSchema();
    }

    public string FileName { get; }

    public LineNumbers Lines { get; }

    public bool CanShuffle => false;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => Lines.Count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new FileCursor(this, new ColumnRequest(Schema, Schema, columnsNeeded));

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded)];

    private sealed class FileCursor(FileView view, ColumnRequest request) : DataViewRowCursor
    {
        private int _row = -1;
        private bool _isDone;

        public override long Position => _row;

        public override long Batch => 0;

        public override DataViewSchema Schema => view.Schema;

        public override bool IsColumnActive(DataViewSchema.Column column) => request.IsActive(column);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            request.GetterOf<TValue>(column, GetterOf, GetterOf);

        public override ValueGetter<DataViewRowId> GetIdGetter() => (ref id) => id = new DataViewRowId((ulong)CurrentRow(), 0);

        public override bool MoveNext()
        {
            _isDone |= _row + 1 == view.Lines.Count;
            _row = _isDone ? -1 : _row + 1;
            return !_isDone;
        }

        protected override void Dispose(bool disposing)
        {
            _isDone = true;
            _row = -1;
            base.Dispose(disposing);
        }

        private Delegate GetterOf(DataViewSchema.Column column) => view._columns[column.Index].Getter(CurrentRow);

        private int CurrentRow() =>
            _row >= 0
                ? _row
                : throw new InvalidOperationException(
                    "The cursor is on no row. Call MoveNext first, and stop when it gives false."
                );
    }
}
