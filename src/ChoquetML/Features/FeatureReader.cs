namespace ChoquetML.Features;

/// <summary>Reads the current row's features, dense or sparse. Only texts and embeddings allocate.</summary>
internal sealed class FeatureReader(DataViewRow row, DataViewSchema.Column column, FeatureLayout layout)
{
    private readonly DenseReader _reader = new(row, column);

    /// <summary>Gives one value for each feature, and the vector of each text and embedding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<float> values, Span<SparseVector> vectors, bool refuseMissing)
    {
        var stored = _reader.ReadStored();
        if (!stored.IsDense && layout.ZeroIsCold)
        {
            layout.CollapseSparse(stored.GetIndices(), stored.GetValues(), values, vectors);
        }
        else
        {
            layout.Collapse(_reader.Slots(), values, vectors);
        }

        if (refuseMissing && values.Contains(float.NaN))
        {
            string feature = layout.Features[values.IndexOf(float.NaN)].Name;
            throw new InvalidOperationException(
                $"Row {row.Position} (counted from 0) has no value for feature '{feature}', and MissingValues is Fail. Fill it in, or train with UseMedian or SkipRow."
            );
        }
    }
}

/// <summary>Reads the current row's vector. The result holds until the next read.</summary>
internal sealed class DenseReader(DataViewRow row, DataViewSchema.Column column)
{
    private readonly ValueGetter<VBuffer<float>> _getter = row.GetGetter<VBuffer<float>>(column);
    private VBuffer<float> _vector;
    private float[]? _slots;

    public int SlotCount { get; } = column.SlotCount();

    public ReadOnlySpan<float> Read()
    {
        ReadStored();
        return Slots();
    }

    /// <summary>The vector as the row has it, which may be sparse.</summary>
    public VBuffer<float> ReadStored()
    {
        _getter(ref _vector);
        return _vector.Length == SlotCount
            ? _vector
            : throw new InvalidOperationException(
                $"Row {row.Position} (counted from 0) has {_vector.Length} values in '{column.Name}', but the column has {SlotCount} slots. Give every row that many."
            );
    }

    /// <summary>Every slot of the vector that was read last.</summary>
    public ReadOnlySpan<float> Slots()
    {
        if (_vector.IsDense)
        {
            return _vector.GetValues();
        }

        _slots ??= new float[SlotCount];
        _vector.CopyTo(_slots);
        return _slots;
    }
}
