namespace ChoquetML.Views;

/// <summary>Appends columns to the rows of one schema.</summary>
internal abstract class RowMapper(DataViewSchema inputSchema, DataViewSchema outputSchema) : IRowToRowMapper
{
    public DataViewSchema InputSchema => inputSchema;

    public DataViewSchema OutputSchema => outputSchema;

    /// <summary>Whether a view's cursor works in parallel itself, so that one is enough.</summary>
    protected virtual bool IsParallel => false;

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        dependingColumns
            .SelectMany(column => column.Index < InputSchema.Count ? [InputSchema[column.Index]] : SourcesOf(column))
            .DistinctBy(column => column.Index);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        ArgumentNullException.ThrowIfNull(input);
        return input.Schema == InputSchema
            ? Follow(input, new(InputSchema, OutputSchema, activeColumns))
            : throw new InvalidOperationException(
                "The row's schema is not the one that this mapper is bound to. Call GetRowToRowMapper with the row's own Schema."
            );
    }

    /// <summary>A lazy view of all rows.</summary>
    public IDataView Over(IDataView input) => new AppendedView(this, input);

    /// <summary>The input columns that an appended one reads.</summary>
    protected abstract DataViewSchema.Column[] SourcesOf(DataViewSchema.Column appended);

    protected abstract AppendingCursor Follow(DataViewRow input, ColumnRequest request);

    /// <summary>A view's own cursor, which may read ahead.</summary>
    protected virtual DataViewRowCursor Scan(DataViewRowCursor input, ColumnRequest request) => Follow(input, request);

    private sealed class AppendedView(RowMapper mapper, IDataView input) : IDataView
    {
        public bool CanShuffle => input.CanShuffle;

        public DataViewSchema Schema => mapper.OutputSchema;

        public long? GetRowCount() => input.GetRowCount();

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
        {
            var request = new ColumnRequest(mapper.InputSchema, Schema, columnsNeeded);
            return mapper.Scan(input.OpenCursor(mapper.GetDependencies(request.Active), rand), request);
        }

        public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null)
        {
            var request = new ColumnRequest(mapper.InputSchema, Schema, columnsNeeded);
            if (mapper.IsParallel)
            {
                return [GetRowCursor(request.Active, rand)];
            }

            var cursors = input.GetRowCursorSet(mapper.GetDependencies(request.Active), n, rand);
            return Array.ConvertAll(cursors, cursor => mapper.Scan(cursor, request));
        }
    }
}

/// <summary>Follows an input row, passing its columns through and adding others. It can move if the input is a cursor.</summary>
internal sealed class AppendingCursor(DataViewRow input, ColumnRequest request, Func<DataViewSchema.Column, Delegate> appended)
    : DataViewRowCursor
{
    public override long Position => input.Position;

    public override long Batch => input.Batch;

    public override DataViewSchema Schema => request.Output;

    public override bool MoveNext() => ((DataViewRowCursor)input).MoveNext();

    public override bool IsColumnActive(DataViewSchema.Column column) => request.IsActive(column);

    public override ValueGetter<DataViewRowId> GetIdGetter() => input.GetIdGetter();

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
        request.GetterOf<TValue>(column, input.GetGetter<TValue>, appended);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            input.Dispose();
        }

        base.Dispose(disposing);
    }
}

/// <summary>The columns that a consumer wants from a view that appends columns to its input.</summary>
internal sealed class ColumnRequest(DataViewSchema input, DataViewSchema output, IEnumerable<DataViewSchema.Column>? wanted)
{
    private readonly HashSet<int> _active = [.. (wanted ?? []).Select(column => column.Index)];

    public DataViewSchema Output => output;

    public IEnumerable<DataViewSchema.Column> Active => output.Where(IsActive);

    public IEnumerable<DataViewSchema.Column> PassedThrough => input.Where(IsActive);

    public IEnumerable<DataViewSchema.Column> Appended => output.Skip(input.Count).Where(IsActive);

    public bool IsActive(DataViewSchema.Column column) => _active.Contains(column.Index);

    /// <summary>The getter of an active column, from the factory for its side.</summary>
    public ValueGetter<T> GetterOf<T>(
        DataViewSchema.Column column,
        Func<DataViewSchema.Column, Delegate> passThrough,
        Func<DataViewSchema.Column, Delegate> appended
    )
    {
        if (!IsActive(column))
        {
            throw new ArgumentException(
                $"The column '{column.Name}' is not active. Ask for it when you open the cursor.",
                nameof(column)
            );
        }

        return (column.Index < input.Count ? passThrough(input[column.Index]) : appended(column)) as ValueGetter<T>
            ?? throw new InvalidOperationException(
                $"The column '{column.Name}' holds {column.Type.RawType}, but {typeof(T)} was asked for."
            );
    }
}
