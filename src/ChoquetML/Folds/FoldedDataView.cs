using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Folds;

/// <summary>A data view with a key column of stratified folds. Rows are known by their ids, so any cursor order works.</summary>
internal sealed class FoldedDataView : IDataView
{
    private readonly IDataView _input;
    private readonly Dictionary<DataViewRowId, uint> _keyOfRow;

    public FoldedDataView(IDataView input, FoldPlan plan, string outputColumnName)
    {
        _input = input;
        _keyOfRow = plan.Assign(input).ToDictionary(row => row.Id, row => (uint)row.Fold + 1);
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(input.Schema);
        schema.AddColumn(outputColumnName, new KeyDataViewType(typeof(uint), plan.NumberOfFolds));
        Schema = schema.ToSchema();
    }

    public bool CanShuffle => _input.CanShuffle;

    public DataViewSchema Schema { get; }

    public long? GetRowCount() => _keyOfRow.Count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        var request = new ColumnRequest(_input.Schema, Schema, columnsNeeded);
        var cursor = _input.GetRowCursor(request.PassedThrough, rand);
        var getId = cursor.GetIdGetter();
        return new AppendingCursor(cursor, request, _ => new ValueGetter<uint>(
            (ref key) =>
            {
                var id = default(DataViewRowId);
                getId(ref id);
                if (!_keyOfRow.TryGetValue(id, out key))
                {
                    throw new InvalidOperationException(
                        "The data has changed since its folds were made. Cache it with Data.Cache before AddStratifiedFolds."
                    );
                }
            }
        ));
    }

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];
}
