namespace ChoquetML.Views;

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
