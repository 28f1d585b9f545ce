using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Columns;

/// <summary>Conversions bound to the columns of one schema.</summary>
internal sealed class ConversionMapper : IRowToRowMapper
{
    private readonly ConvertedColumn[] _added;

    public ConversionMapper(IEnumerable<ColumnConversion> conversions, DataViewSchema inputSchema)
    {
        _added = [.. conversions.Select(conversion => new ConvertedColumn(conversion, inputSchema))];
        var output = new DataViewSchema.Builder();
        output.AddColumns(inputSchema);
        foreach (var column in _added)
        {
            output.AddColumn(column.Name, column.Type);
        }

        InputSchema = inputSchema;
        OutputSchema = output.ToSchema();
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        dependingColumns
            .Select(column => AddedAs(column)?.Source ?? InputSchema[column.Index])
            .DistinctBy(column => column.Index);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        ArgumentNullException.ThrowIfNull(input);
        return input.Schema == InputSchema
            ? Follow(input, activeColumns ?? [])
            : throw new ArgumentException("The row must have the schema that the mapper was made for.", nameof(input));
    }

    /// <summary>The input's current row with the converted columns. It can move if the input is a cursor.</summary>
    public DataViewRowCursor Follow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns) =>
        new AppendingCursor(input, new ColumnRequest(InputSchema, OutputSchema, activeColumns), column =>
            AddedAs(column)!.Getter(input)
        );

    private ConvertedColumn? AddedAs(DataViewSchema.Column column) =>
        column.Index < InputSchema.Count ? null : _added[column.Index - InputSchema.Count];
}
