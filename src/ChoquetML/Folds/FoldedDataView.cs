using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Folds;

/// <summary>A data view with a key column of folds. Rows are known by their ids, so any cursor order works.</summary>
internal sealed class FoldedDataView : IDataView
{
    private readonly IDataView _input;
    private readonly Dictionary<DataViewRowId, uint> _keyOfRow;

    /// <param name="input">The data.</param>
    /// <param name="folds">Every row's fold, from 0, or −1 for the missing key.</param>
    /// <param name="numberOfFolds">The number of keys.</param>
    /// <param name="outputColumnName">The name of the new column.</param>
    public FoldedDataView(
        IDataView input,
        IEnumerable<(DataViewRowId Id, int Fold)> folds,
        int numberOfFolds,
        string outputColumnName
    )
    {
        _input = input;
        _keyOfRow = folds.ToDictionary(row => row.Id, row => (uint)(row.Fold + 1));
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(input.Schema);
        schema.AddColumn(outputColumnName, new KeyDataViewType(typeof(uint), numberOfFolds));
        Schema = schema.ToSchema();
    }

    public bool CanShuffle => _input.CanShuffle;

    public DataViewSchema Schema { get; }

    /// <summary>A name for a column of folds that hides none of the data's own.</summary>
    public static string FreeName(IDataView data)
    {
        string name = "Fold";
        while (data.Schema.GetColumnOrNull(name) is not null)
        {
            name += "_";
        }

        return name;
    }

    public long? GetRowCount() => _keyOfRow.Count;

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        var request = new ColumnRequest(_input.Schema, Schema, columnsNeeded);
        var cursor = _input.OpenCursor(request.PassedThrough, rand);
        var getId = cursor.GetIdGetter();
        return new AppendingCursor(cursor, request, _ => new ValueGetter<uint>(
            (ref key) =>
            {
                var id = default(DataViewRowId);
                getId(ref id);
                if (!_keyOfRow.TryGetValue(id, out key))
                {
                    throw new InvalidOperationException(
                        "The data has changed since its folds were made. Cache it with Data.Cache first."
                    );
                }
            }
        ));
    }

    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];
}
