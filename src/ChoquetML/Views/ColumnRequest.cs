namespace ChoquetML.Views;

/// <summary>The columns that a consumer wants from a view that appends columns to its input.</summary>
internal sealed class ColumnRequest
{
    private readonly bool[] _active;

    public ColumnRequest(DataViewSchema input, DataViewSchema output, IEnumerable<DataViewSchema.Column>? wanted)
    {
        Input = input;
        Output = output;
        _active = new bool[output.Count];
        foreach (var column in wanted ?? [])
        {
            _active[column.Index] = true;
        }
    }

    public DataViewSchema Input { get; }

    public DataViewSchema Output { get; }

    public IEnumerable<DataViewSchema.Column> PassedThrough => Input.Where(IsActive);

    public IEnumerable<DataViewSchema.Column> Appended => Output.Skip(Input.Count).Where(IsActive);

    /// <summary>
    /// The input columns to read: those passed through, and the source of the appended ones if any of them is wanted.
    /// </summary>
    public IEnumerable<DataViewSchema.Column> Dependencies(string source) =>
        Appended.Any() ? PassedThrough.Union([Input[source]]) : PassedThrough;

    public bool IsActive(DataViewSchema.Column column) => _active[column.Index];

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

        return (column.Index < Input.Count ? passThrough(Input[column.Index]) : appended(column)) as ValueGetter<T>
            ?? throw new InvalidOperationException(
                $"The column '{column.Name}' holds {column.Type.RawType}, but {typeof(T)} was asked for."
            );
    }
}
