using ChoquetML.Views;
using Microsoft.ML;

namespace ChoquetML.Columns;

/// <summary>The lazy result of <see cref="ColumnConvertingTransformer.Transform"/>.</summary>
internal sealed class ConvertedDataView(ConversionMapper mapper, IDataView input) : IDataView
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
        return Array.ConvertAll(input.GetRowCursorSet(mapper.GetDependencies(active), n, rand), cursor =>
            mapper.Follow(cursor, active)
        );
    }
}
