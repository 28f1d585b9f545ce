using ChoquetML.Views;
using Microsoft.ML;

namespace ChoquetML.Scoring;

/// <summary>The lazy result of <see cref="ChoquetKnnTransformer.Transform"/>.</summary>
internal sealed class ScoredDataView(ChoquetKnnTransformer transformer, IDataView input) : IDataView
{
    public bool CanShuffle => input.CanShuffle;

    public DataViewSchema Schema { get; } = transformer.GetOutputSchema(input.Schema);

    public long? GetRowCount() => input.GetRowCount();

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        var request = new ColumnRequest(input.Schema, Schema, columnsNeeded);
        var cursor = input.OpenCursor(request.Dependencies(transformer.FeatureColumnName), rand);
        return request.Appended.Any()
            ? new BlockCursor(cursor, request, transformer)
            : new AppendingCursor(cursor, request, _ => throw new System.Diagnostics.UnreachableException());
    }

    /// <summary>One cursor is enough, because it scores each block in parallel.</summary>
    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];
}
