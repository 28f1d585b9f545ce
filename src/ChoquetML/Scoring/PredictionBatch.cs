using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML;

/// <summary>The features and outputs of a few rows. Different rows may be scored on different threads.</summary>
internal sealed class PredictionBatch(ChoquetKnnModelParameters model, ColumnRequest request, int capacity)
{
    private readonly Table<float> _values = new(capacity, model.Layout.Count);
    private readonly Table<float> _scores = new(capacity, Math.Max(1, model.Labels.Count));
    private readonly uint[] _keys = new uint[capacity];

    private readonly List<Neighbor>?[]? _neighbors = request.Appended.Any(column =>
        column.Name is OutputColumns.NeighborRows or OutputColumns.NeighborDistances
    )
        ? new List<Neighbor>?[capacity]
        : null;

    public Span<float> Values(int row) => _values[row];

    /// <param name="row">The row within the batch.</param>
    /// <param name="position">Its position in the data, for errors.</param>
    /// <param name="predictor">The calling thread's predictor.</param>
    public void Score(int row, long position, Predictor predictor)
    {
        var values = _values[row];
        var neighbors = _neighbors is null ? null : _neighbors[row] ??= [];
        neighbors?.Clear();
        if (model.IsUsable(values))
        {
            _keys[row] = (uint)predictor.Predict(values, _scores[row]) + 1;
            neighbors?.AddRange(predictor.Neighbors());
            return;
        }

        if (model.MissingValues == MissingValuePolicy.Fail && values.IndexOf(float.NaN) is >= 0 and var feature)
        {
            throw model.Layout.MissingValue(position, feature);
        }

        _keys[row] = 0;
        _scores[row].Fill(float.NaN);
    }

    /// <param name="column">An output column.</param>
    /// <param name="scoredRow">Scores the current row if that is still to do, and gives its place in the batch.</param>
    public Delegate Getter(DataViewSchema.Column column, Func<int> scoredRow) =>
        column.Name switch
        {
            OutputColumns.PredictedLabel => new ValueGetter<uint>((ref key) => key = _keys[scoredRow()]),
            OutputColumns.NeighborRows => NeighborGetter(scoredRow, neighbor => model.RowNumbers[neighbor.Row]),
            OutputColumns.NeighborDistances => NeighborGetter(scoredRow, neighbor => (float)neighbor.Distance),
            _ when model.IsRegression => new ValueGetter<float>((ref score) => score = _scores[scoredRow(), 0]),
            _ => new ValueGetter<VBuffer<float>>(
                (ref scores) =>
                {
                    var editor = VBufferEditor.Create(ref scores, _scores.Columns);
                    _scores[scoredRow()].CopyTo(editor.Values);
                    scores = editor.Commit();
                }
            ),
        };

    private ValueGetter<VBuffer<T>> NeighborGetter<T>(Func<int> scoredRow, Func<Neighbor, T> valueOf) =>
        (ref values) =>
        {
            var neighbors = _neighbors![scoredRow()]!;
            var editor = VBufferEditor.Create(ref values, neighbors.Count);
            for (int i = 0; i < neighbors.Count; i++)
            {
                editor.Values[i] = valueOf(neighbors[i]);
            }

            values = editor.Commit();
        };
}
