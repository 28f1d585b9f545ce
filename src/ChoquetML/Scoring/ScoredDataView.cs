using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using ChoquetML.Core.Common.Models;
using ChoquetML.Features;
using ChoquetML.Model;
using ChoquetML.Tasks;
using ChoquetML.Views;

namespace ChoquetML.Scoring;

/// <summary>The lazy result of <see cref="ChoquetKnnTransformer.Transform"/>.</summary>
internal sealed class ScoredDataView(ChoquetKnnTransformer transformer, IDataView input) : IDataView
{
    public bool CanShuffle => input.CanShuffle;

    public DataViewSchema Schema { get; } = transformer.WithOutputs(input.Schema);

    public long? GetRowCount() => input.GetRowCount();

    public DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null)
    {
        var request = new ColumnRequest(input.Schema, Schema, columnsNeeded);
        var cursor = input.OpenCursor(request.Dependencies(transformer.FeatureColumnName), rand);
        return request.Appended.Any()
            ? new BlockCursor(cursor, request, transformer)
            : new AppendingCursor(cursor, request, _ => throw new System.Diagnostics.UnreachableException());
    }

    /// <summary>Each row's whole prediction, with all that the transformer's columns would show. It lasts until the next.</summary>
    public IEnumerable<Prediction> Predictions()
    {
        using var cursor = (BlockCursor)GetRowCursor(Schema.Skip(input.Schema.Count));
        while (cursor.MoveNext())
        {
            yield return cursor.Prediction;
        }
    }

    /// <summary>One cursor is enough, because it scores each block in parallel.</summary>
    public DataViewRowCursor[] GetRowCursorSet(IEnumerable<DataViewSchema.Column> columnsNeeded, int n, Random? rand = null) =>
        [GetRowCursor(columnsNeeded, rand)];
}

/// <summary>Reads a block of rows ahead, and scores it in parallel when one of its outputs is first read.</summary>
internal sealed class BlockCursor : DataViewRowCursor
{
    // Blocks start small, so that a look at the first rows is quick, and grow, so that starting the threads costs little.
    private const int FirstBlockRows = 32;
    private const int BlockGrowth = 4;
    private const int MostBlockRows = 2048;
    private const int MostBlockValues = 1 << 20;
    private const int ChunksPerThread = 16;

    private readonly DataViewRowCursor _input;
    private readonly ColumnRequest _request;
    private readonly ModelContents _model;
    private readonly Execution _execution;
    private readonly FeatureReader _features;
    private readonly PredictionBatch _batch;
    private readonly ColumnBuffer[] _passedThrough;
    private readonly ColumnBuffer<DataViewRowId> _ids;
    private readonly long[] _batchNumbers;
    private readonly ConcurrentQueue<IRowScorer> _idlePredictors = new();
    private long _rowsBeforeBlock;
    private int _blockRows;
    private int _row = -1;
    private bool _isScored;
    private bool _inputEnded;
    private ExceptionDispatchInfo? _inputFailure;

    public BlockCursor(DataViewRowCursor input, ColumnRequest request, ChoquetKnnTransformer transformer)
    {
        _input = input;
        _request = request;
        _model = transformer.Model.Contents;
        _execution = Execution.Serial with { Threads = transformer.Settings.Threads };
        int capacity = Math.Clamp(MostBlockValues / (_model.Layout.SlotCount + _model.ScoreCount), FirstBlockRows, MostBlockRows);
        _features = new FeatureReader(input, request.Input[transformer.FeatureColumnName], _model.Layout);
        _batch = new PredictionBatch(transformer, request, capacity);
        _passedThrough = [.. request.PassedThrough.Select(column => ColumnBuffer.Create(input, column, capacity))];
        _ids = new ColumnBuffer<DataViewRowId>(-1, input.GetIdGetter(), capacity);
        _batchNumbers = new long[capacity];
    }

    public override long Position => _row < 0 ? -1 : _rowsBeforeBlock + _row;

    public override long Batch => _row < 0 ? -1 : _batchNumbers[_row];

    public override DataViewSchema Schema => _request.Output;

    public Prediction Prediction => _batch.PredictionOf(ScoredRow());

    public override bool IsColumnActive(DataViewSchema.Column column) => _request.IsActive(column);

    public override ValueGetter<DataViewRowId> GetIdGetter() => (ValueGetter<DataViewRowId>)_ids.Getter(CurrentRow);

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
        _request.GetterOf<TValue>(
            column,
            source => _passedThrough.First(buffer => buffer.Column == source.Index).Getter(CurrentRow),
            output => _batch.Getter(output, ScoredRow)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool MoveNext()
    {
        _row++;
        if (_row >= _blockRows)
        {
            ReadBlock();
            _row = _blockRows > 0 ? 0 : -1;
        }

        if (_row < 0)
        {
            _inputFailure?.Throw();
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadBlock()
    {
        int size = Math.Clamp(BlockGrowth * _blockRows, FirstBlockRows, _batchNumbers.Length);
        _rowsBeforeBlock += _blockRows;
        _isScored = false;
        _blockRows = 0;
        try
        {
            while (_blockRows < size && TryReadRow(_blockRows))
            {
                _blockRows++;
            }
        }
        catch (Exception error)
        {
            // The rows before a bad one are still served, and a consumer that stops there never sees the error.
            _inputFailure = ExceptionDispatchInfo.Capture(error);
            _inputEnded = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryReadRow(int row)
    {
        _inputEnded = _inputEnded || !_input.MoveNext();
        if (_inputEnded)
        {
            return false;
        }

        _batch.Read(row, _features);
        _batchNumbers[row] = _input.Batch;
        _ids.Capture(row);
        foreach (var buffer in _passedThrough)
        {
            buffer.Capture(row);
        }

        return true;
    }

    private int CurrentRow() =>
        _row >= 0
            ? _row
            : throw new InvalidOperationException(
                "The cursor is not on a row. Call MoveNext first, and stop when it returns false."
            );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
        _batch.Prepare(_execution);
        int chunks = (int)Math.Min(_blockRows, (long)_execution.Threads * ChunksPerThread);
        _execution.For(chunks, chunk =>
        {
            var predictor = _idlePredictors.TryDequeue(out var idle) ? idle : _model.RowModel.CreateScorer();
            var (start, end) = Execution.Block(_blockRows, chunks, chunk);
            for (int row = start; row < end; row++)
            {
                _batch.Score(row, predictor);
            }

            _idlePredictors.Enqueue(predictor);
        });
    }
}

/// <summary>Scores one row at a time for prediction engines: one search for each row, however many outputs are read.</summary>
internal sealed class ScoringRowMapper(ChoquetKnnTransformer transformer, DataViewSchema inputSchema) : IRowToRowMapper
{
    public DataViewSchema InputSchema { get; } = inputSchema;

    public DataViewSchema OutputSchema { get; } = transformer.WithOutputs(inputSchema);

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        new ColumnRequest(InputSchema, OutputSchema, dependingColumns).Dependencies(transformer.FeatureColumnName);

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        ArgumentNullException.ThrowIfNull(input);
        if (input.Schema != InputSchema)
        {
            throw new InvalidOperationException(
                "The row's schema is not the one that this mapper is bound to. Call GetRowToRowMapper with the row's own Schema."
            );
        }

        var request = new ColumnRequest(InputSchema, OutputSchema, activeColumns);
        var model = transformer.Model.Contents;
        var batch = new PredictionBatch(transformer, request, 1);
        var features = request.Appended.Any()
            ? new FeatureReader(input, InputSchema[transformer.FeatureColumnName], model.Layout)
            : null;
        var predictor = model.RowModel.CreateScorer();
        long? scored = null;
        int ScoredRow()
        {
            if (scored != input.Position)
            {
                batch.Read(0, features!);
                batch.Score(0, predictor);
                scored = input.Position;
            }

            return 0;
        }

        return new AppendingCursor(input, request, column => batch.Getter(column, ScoredRow));
    }
}
