using Microsoft.ML;
using Microsoft.ML.Data;

namespace ChoquetML.Features;

/// <summary>Reads the current row's features, dense or sparse, without allocating.</summary>
internal sealed class FeatureReader(DataViewRow row, DataViewSchema.Column column, FeatureLayout layout)
{
    private readonly ValueGetter<VBuffer<float>> _getter = row.GetGetter<VBuffer<float>>(column);
    private readonly float[] _slots = new float[layout.SlotCount];
    private VBuffer<float> _vector;

    public void Read(Span<float> values)
    {
        _getter(ref _vector);
        if (_vector.Length != _slots.Length)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"Row {row.Position} (counted from 0) has {_vector.Length} values in '{column.Name}', but the column has {_slots.Length} slots. Give every row that many."
                )
            );
        }

        _vector.CopyTo(_slots);
        layout.Collapse(_slots, values);
    }
}
