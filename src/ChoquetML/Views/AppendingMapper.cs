namespace ChoquetML.Views;

/// <summary>A column that is worked out from others of the same row.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Type">Its type.</param>
/// <param name="Sources">The input columns that it reads.</param>
/// <param name="Getter">Makes its getter for an input row.</param>
/// <param name="Annotations">Its annotations.</param>
internal sealed record DerivedColumn(
    string Name,
    DataViewType Type,
    DataViewSchema.Column[] Sources,
    Func<DataViewRow, Delegate> Getter,
    DataViewSchema.Annotations? Annotations = null
)
{
    /// <summary>A column with one value in each row, from what makes a reader of the current row's.</summary>
    public static DerivedColumn Of<T>(
        string name,
        DataViewType type,
        DataViewSchema.Column[] sources,
        Func<DataViewRow, Func<T>> open
    ) => new(name, type, sources, row => GetterOf(open(row), value => value));

    public static DerivedColumn OfNumbers(string name, DataViewSchema.Column[] sources, Func<DataViewRow, Func<double>> open) =>
        new(name, NumberDataViewType.Single, sources, row => GetterOf(open(row), value => (float)value));

    public static DerivedColumn OfTexts(string name, DataViewSchema.Column[] sources, Func<DataViewRow, Func<string>> open) =>
        new(name, TextDataViewType.Instance, sources, row => GetterOf(open(row), text => text.AsMemory()));

    private static ValueGetter<T> GetterOf<TRead, T>(Func<TRead> read, Func<TRead, T> convert) =>
        (ref value) => value = convert(read());
}

/// <summary>Appends derived columns to the rows of one schema.</summary>
internal sealed class AppendingMapper : IRowToRowMapper
{
    private readonly DerivedColumn[] _added;

    public AppendingMapper(DataViewSchema inputSchema, IEnumerable<DerivedColumn> added)
    {
        _added = [.. added];
        var output = new DataViewSchema.Builder();
        output.AddColumns(inputSchema);
        foreach (var column in _added)
        {
            output.AddColumn(column.Name, column.Type, column.Annotations);
        }

        InputSchema = inputSchema;
        OutputSchema = output.ToSchema();
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        dependingColumns
            .SelectMany(column => AddedAs(column)?.Sources ?? [InputSchema[column.Index]])
            .DistinctBy(column => column.Index);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        ArgumentNullException.ThrowIfNull(input);
        return input.Schema == InputSchema
            ? Follow(input, activeColumns ?? [])
            : throw new ArgumentException("The row must have the schema that the mapper was made for.", nameof(input));
    }

    /// <summary>A lazy view of all rows.</summary>
    public IDataView Over(IDataView input) => new AppendedView(this, input);

    private AppendingCursor Follow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) =>
        new(input, new ColumnRequest(InputSchema, OutputSchema, activeColumns), column => AddedAs(column)!.Getter(input));

    private DerivedColumn? AddedAs(DataViewSchema.Column column) =>
        column.Index < InputSchema.Count ? null : _added[column.Index - InputSchema.Count];

    private sealed class AppendedView(AppendingMapper mapper, IDataView input) : IDataView
    {
        public bool CanShuffle => input.CanShuffle;

        public DataViewSchema Schema => mapper.OutputSchema;

        public long? GetRowCount() => input.GetRowCount();

        public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
        {
            DataViewSchema.Column[] active = [.. columnsNeeded ?? []];
            return mapper.Follow(input.OpenCursor(mapper.GetDependencies(active), rand), active);
        }

        public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null)
        {
            DataViewSchema.Column[] active = [.. columnsNeeded ?? []];
            return
            [
                .. input.GetRowCursorSet(mapper.GetDependencies(active), n, rand).Select(cursor => mapper.Follow(cursor, active)),
            ];
        }
    }
}
