namespace ChoquetML.Features;

/// <summary>Reads every slot of the current row's vector. The result holds until the next read.</summary>
internal sealed class DenseReader(DataViewRow row, DataViewSchema.Column column)
{
    private readonly ValueGetter<VBuffer<float>> _getter = row.GetGetter<VBuffer<float>>(column);
    private readonly float[] _slots = new float[((VectorDataViewType)column.Type).Size];
    private VBuffer<float> _vector;

    public int SlotCount => _slots.Length;

    public ReadOnlySpan<float> Read()
    {
        _getter(ref _vector);
        FeatureColumn.RequireLength(_vector.Length, row, column);
        _vector.CopyTo(_slots);
        return _slots;
    }
}
