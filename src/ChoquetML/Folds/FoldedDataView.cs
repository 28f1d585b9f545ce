using System.Reflection;
using ChoquetML.Views;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Folds;

/// <summary>A data view with a key column of stratified folds. Rows are known by their ids, so any cursor order works.</summary>
internal sealed class FoldedDataView : IDataView
{
    private readonly IDataView _input;
    private readonly Dictionary<DataViewRowId, uint> _keyOfRow;

    public FoldedDataView(IDataView input, string labelColumnName, int numberOfFolds, string outputColumnName, int seed)
    {
        if (input.Schema.GetColumnOrNull(labelColumnName) is not { Type: PrimitiveDataViewType } label)
        {
            throw ColumnErrors.Mismatch(
                $"The data has no column '{labelColumnName}' with one value in each row. Name the label column in labelColumnName."
            );
        }

        var rows = typeof(FoldedDataView)
            .GetMethod(nameof(ReadLabels), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(label.Type.RawType)
            .CreateDelegate<Func<IDataView, DataViewSchema.Column, List<(DataViewRowId Id, object? Label)>>>()(input, label);
        int[] folds = StratifiedFolds.Assign(rows.ConvertAll(row => row.Label), numberOfFolds, seed);
        _input = input;
        _keyOfRow = rows.Zip(folds).ToDictionary(pair => pair.First.Id, pair => (uint)pair.Second + 1);
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(input.Schema);
        schema.AddColumn(outputColumnName, new KeyDataViewType(typeof(uint), numberOfFolds));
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

    private static List<(DataViewRowId, object?)> ReadLabels<T>(IDataView input, DataViewSchema.Column label)
    {
        using var cursor = input.GetRowCursor([label]);
        var getId = cursor.GetIdGetter();
        var getLabel = cursor.GetGetter<T>(label);
        var rows = new List<(DataViewRowId, object?)>();
        while (cursor.MoveNext())
        {
            var id = default(DataViewRowId);
            var value = default(T)!;
            getId(ref id);
            getLabel(ref value);
            rows.Add((id, value is ReadOnlyMemory<char> text ? text.ToString() : value));
        }

        return rows;
    }
}
