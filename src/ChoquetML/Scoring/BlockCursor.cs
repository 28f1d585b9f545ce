using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML;

/// <summary>Reads a block of rows ahead, and scores it in parallel when one of its outputs is first read.</summary>
internal sealed class BlockCursor : DataViewRowCursor
{
    // Blocks start small, so that a look at the first rows is quick, and grow, so that starting the threads costs little.
    private const int FirstBlockRows = 32;
    private const int MostBlockRows = 2048;
    private const int MostBlockValues = 1 << 20;
    private const int ChunksPerThread = 16;

    private readonly DataViewRowCursor _input;
    private readonly ColumnRequest _request;
    private readonly ChoquetKnnModelParameters _model;
    private readonly Execution _execution;
    private readonly FeatureReader _features;
    private readonly PredictionBatch _batch;
    private readonly ColumnBuffer[] _passedThrough;
    private readonly ColumnBuffer<DataViewRowId> _ids;
    private readonly long[] _batchNumbers;
    private readonly Predictor?[] _predictors;
    private long _rowsBeforeBlock;
    private int _blockRows;
    private int _row = -1;
    private bool _isScored;
    private bool _inputEnded;

    public BlockCursor(DataViewRowCursor input, ColumnRequest request, ChoquetKnnTransformer transformer)
    {
        _input = input;
        _request = request;
        _model = transformer.Model;
        _execution = Execution.Serial with { Threads = transformer.Threads };
        int capacity = Math.Clamp(
            MostBlockValues / (_model.Layout.SlotCount + _model.Labels.Count),
            FirstBlockRows,
            MostBlockRows
        );
        _features = new FeatureReader(input, request.Input[transformer.FeatureColumnName], _model.Layout);
        _batch = new PredictionBatch(_model, request, capacity);
        _passedThrough = [.. request.PassedThrough.Select(column => ColumnBuffer.Create(input, column, capacity))];
        _ids = new ColumnBuffer<DataViewRowId>(-1, input.GetIdGetter(), capacity);
        _batchNumbers = new long[capacity];
        _predictors = new Predictor?[Math.Min(transformer.Threads, capacity)];
    }

    public override long Position => _row < 0 ? -1 : _rowsBeforeBlock + _row;

    public override long Batch => _row < 0 ? -1 : _batchNumbers[_row];

    public override DataViewSchema Schema => _request.Output;

    public override bool IsColumnActive(DataViewSchema.Column column) => _request.IsActive(column);

    public override ValueGetter<DataViewRowId> GetIdGetter() => (ValueGetter<DataViewRowId>)_ids.Getter(CurrentRow);

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
        _request.GetterOf<TValue>(
            column,
            source => _passedThrough.First(buffer => buffer.Column == source.Index).Getter(CurrentRow),
            output => _batch.Getter(output, ScoredRow)
        );

    public override bool MoveNext()
    {
        if (++_row >= _blockRows)
        {
            ReadBlock();
            _row = _blockRows > 0 ? 0 : -1;
        }

        return _row >= 0;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            _input.Dispose();
        }

        base.Dispose(disposing);
    }

    private void ReadBlock()
    {
        int size = Math.Clamp(4 * _blockRows, FirstBlockRows, _batchNumbers.Length);
        _rowsBeforeBlock += _blockRows;
        _isScored = false;
        for (_blockRows = 0; _blockRows < size && !(_inputEnded = _inputEnded || !_input.MoveNext()); _blockRows++)
        {
            _features.Read(_batch.Values(_blockRows));
            _batchNumbers[_blockRows] = _input.Batch;
            _ids.Capture(_blockRows);
            foreach (var buffer in _passedThrough)
            {
                buffer.Capture(_blockRows);
            }
        }
    }

    private int CurrentRow() =>
        _row >= 0
            ? _row
            : throw new InvalidOperationException(
                "The cursor is not on a row. Call MoveNext first, and stop when it returns false."
            );

    private int ScoredRow()
    {
        if (!_isScored)
        {
            ScoreBlock();
            _isScored = true;
        }

        return CurrentRow();
    }

    private void ScoreBlock()
    {
        int chunks = Math.Min(_blockRows, _predictors.Length * ChunksPerThread);
        int workers = -1;
        _execution.For(
            chunks,
            () => _predictors[Interlocked.Increment(ref workers)] ??= new Predictor(_model.Core),
            (predictor, chunk) =>
            {
                for (var (row, end) = Execution.Block(_blockRows, chunks, chunk); row < end; row++)
                {
                    _batch.Score(row, _rowsBeforeBlock + row, predictor);
                }
            }
        );
    }
}
