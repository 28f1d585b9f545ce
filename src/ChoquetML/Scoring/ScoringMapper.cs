using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ChoquetML.Scoring;

/// <summary>Scores the rows of a view in blocks, and those of a prediction engine one at a time.</summary>
internal sealed class ScoringMapper(ChoquetKnnTransformer transformer, DataViewSchema inputSchema)
    : RowMapper(inputSchema, transformer.WithOutputs(inputSchema))
{
    protected override bool IsParallel => true;

    /// <summary>Each row's whole prediction, with all that the transformer's columns would show. It lasts until the next.</summary>
    public static IEnumerable<Prediction> Predictions(ChoquetKnnTransformer transformer, IDataView input)
    {
        var mapper = new ScoringMapper(transformer, input.Schema);
        var request = new ColumnRequest(input.Schema, mapper.OutputSchema, mapper.OutputSchema.Skip(input.Schema.Count));
        var rows = input.OpenCursor(mapper.GetDependencies(request.Active));
        using var cursor = new BlockCursor(rows, request, transformer, input.GetRowCount());
        while (cursor.MoveNext())
        {
            yield return cursor.Prediction;
        }
    }

    protected override DataViewSchema.Column[] SourcesOf(DataViewSchema.Column appended) =>
        [InputSchema[transformer.FeatureColumnName], .. transformer.Model.Contents.IdColumnsIn(InputSchema)];

    protected override DataViewRowCursor Scan(DataViewRowCursor input, ColumnRequest request) =>
        request.Appended.Any() ? new BlockCursor(input, request, transformer) : Follow(input, request);

    /// <summary>There is one search for each row, however many outputs are read.</summary>
    protected override AppendingCursor Follow(DataViewRow input, ColumnRequest request)
    {
        if (!request.Appended.Any())
        {
            return new(input, request, _ => throw new UnreachableException());
        }

        var batch = new PredictionBatch(transformer, input, request, capacity: 1);
        var scorers = batch.CreateScorers();
        long? scored = null;
        int ScoredRow()
        {
            if (scored != input.Position)
            {
                batch.Read(0);
                batch.Score(0, scorers);
                scored = input.Position;
            }

            return 0;
        }

        return new(input, request, column => batch.Getter(column, ScoredRow));
    }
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
    private readonly Execution _execution;
    private readonly PredictionBatch _batch;
    private readonly Dictionary<int, ColumnBuffer> _passedThrough;
    private readonly ColumnBuffer _ids;
    private readonly long[] _batchNumbers;
    private readonly ConcurrentQueue<IRowScorer[]> _idleScorers = new();
    private long _rowsBeforeBlock;
    private int _blockRows;
    private int _row = -1;
    private bool _isScored;
    private bool _inputEnded;
    private ExceptionDispatchInfo? _inputFailure;

    /// <param name="rowCount">If it is known, a short input gets a small block.</param>
    public BlockCursor(DataViewRowCursor input, ColumnRequest request, ChoquetKnnTransformer transformer, long? rowCount = null)
    {
        _input = input;
        _request = request;
        var model = transformer.Model.Contents;
        _execution = Execution.Serial with { Threads = transformer.Settings.Threads };
        int capacity = Math.Clamp(MostBlockValues / (model.Layout.SlotCount + model.ScoreCount), FirstBlockRows, MostBlockRows);
        capacity = (int)Math.Clamp(rowCount ?? capacity, 1, capacity);
        _batch = new PredictionBatch(transformer, input, request, capacity);
        ColumnBuffer BufferOf(DataViewSchema.Column column) => ColumnBuffer.Of(input, column, capacity, CurrentRow);
        _passedThrough = request.PassedThrough.ToDictionary(column => column.Index, BufferOf);
        _ids = ColumnBuffer.Of(input.GetIdGetter(), capacity, CurrentRow);
        _batchNumbers = new long[capacity];
    }

    public override long Position => _row < 0 ? -1 : _rowsBeforeBlock + _row;

    public override long Batch => _row < 0 ? -1 : _batchNumbers[_row];

    public override DataViewSchema Schema => _request.Output;

    public Prediction Prediction => _batch.PredictionOf(ScoredRow());

    public override bool IsColumnActive(DataViewSchema.Column column) => _request.IsActive(column);

    public override ValueGetter<DataViewRowId> GetIdGetter() => (ValueGetter<DataViewRowId>)_ids.Getter;

    public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
        _request.GetterOf<TValue>(column, PassedThroughGetter, output => _batch.Getter(output, ScoredRow));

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
        int size = Math.Min(Math.Max(BlockGrowth * _blockRows, FirstBlockRows), _batchNumbers.Length);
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

        _batch.Read(row);
        _batchNumbers[row] = _input.Batch;
        _ids.Capture(row);
        foreach (var buffer in _passedThrough.Values)
        {
            buffer.Capture(row);
        }

        return true;
    }

    private Delegate PassedThroughGetter(DataViewSchema.Column column) => _passedThrough[column.Index].Getter;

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
        _batch.Prepare(_blockRows, _execution);
        int chunks = (int)Math.Min(_blockRows, (long)_execution.Threads * ChunksPerThread);
        _execution.For(chunks, chunk =>
        {
            var scorers = _idleScorers.TryDequeue(out var idle) ? idle : _batch.CreateScorers();
            var (start, end) = Execution.Block(_blockRows, chunks, chunk);
            for (int row = start; row < end; row++)
            {
                _batch.Score(row, scorers);
            }

            _idleScorers.Enqueue(scorers);
        });
    }
}

/// <summary>Holds one input column's values for the rows of a block, and serves the current row's.</summary>
internal sealed record ColumnBuffer(Action<int> Capture, Delegate Getter)
{
    public static ColumnBuffer Of(DataViewRow input, DataViewSchema.Column column, int capacity, Func<int> currentRow) =>
        column.Type is VectorDataViewType vector
            ? vector.ItemType.Bind(OfVectors<int>)(input, column, capacity, currentRow)
            : column.Type.Bind(OfScalars<int>)(input, column, capacity, currentRow);

    public static ColumnBuffer Of<T>(ValueGetter<T> getter, int capacity, Func<int> currentRow)
    {
        var values = new T[capacity];
        void Capture(int row)
        {
            // A getter may reuse or dispose the object that it is handed, and a consumer may still hold the old one.
            values[row] = default!;
            getter(ref values[row]);
        }

        return new(Capture, new ValueGetter<T>((ref value) => value = values[currentRow()]));
    }

    private static ColumnBuffer OfScalars<T>(
        DataViewRow input,
        DataViewSchema.Column column,
        int capacity,
        Func<int> currentRow
    ) => Of(input.GetGetter<T>(column), capacity, currentRow);

    /// <summary>A consumer owns the vector that it is given, so it gets a copy.</summary>
    private static ColumnBuffer OfVectors<T>(DataViewRow input, DataViewSchema.Column column, int capacity, Func<int> currentRow)
    {
        var getter = input.GetGetter<VBuffer<T>>(column);
        var values = new VBuffer<T>[capacity];
        ValueGetter<VBuffer<T>> copy = (ref value) => values[currentRow()].CopyTo(ref value);
        return new(row => getter(ref values[row]), copy);
    }
}
