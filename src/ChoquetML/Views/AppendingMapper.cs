namespace ChoquetML.Views;

/// <summary>A column that is worked out from others of the same row, which are its sources.</summary>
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

/// <summary>Appends derived columns.</summary>
internal sealed class AppendingMapper(DataViewSchema inputSchema, IReadOnlyList<DerivedColumn> added)
    : RowMapper(inputSchema, SchemaOf(inputSchema, added))
{
    protected override DataViewSchema.Column[] SourcesOf(DataViewSchema.Column appended) =>
        added[appended.Index - InputSchema.Count].Sources;

    protected override AppendingCursor Follow(DataViewRow input, ColumnRequest request) =>
        new(input, request, column => added[column.Index - InputSchema.Count].Getter(input));

    private static DataViewSchema SchemaOf(DataViewSchema input, IReadOnlyList<DerivedColumn> added)
    {
        var output = new DataViewSchema.Builder();
        output.AddColumns(input);
        foreach (var column in added)
        {
            output.AddColumn(column.Name, column.Type, column.Annotations);
        }

        return output.ToSchema();
    }
}
