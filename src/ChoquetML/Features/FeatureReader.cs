using System.Runtime.CompilerServices;

namespace ChoquetML.Features;

/// <summary>Reads the current row's features, dense or sparse. Only texts and embeddings allocate.</summary>
internal sealed class FeatureReader(DataViewRow row, DataViewSchema.Column column, FeatureLayout layout)
{
    private readonly ValueGetter<VBuffer<float>> _getter = row.GetGetter<VBuffer<float>>(column);
    private VBuffer<float> _vector;
    private float[]? _slots;

    /// <param name="values">Receives one value for each feature.</param>
    /// <param name="vectors">Receives the vector of each text and embedding.</param>
    /// <param name="refuseMissing">Whether a missing value is an error.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Span<float> values, Span<SparseVector> vectors, bool refuseMissing)
    {
        _getter(ref _vector);
        FeatureColumn.RequireLength(_vector.Length, row, column);
        if (_vector.IsDense)
        {
            layout.Collapse(_vector.GetValues(), values, vectors);
        }
        else if (layout.ZeroIsCold)
        {
            layout.CollapseSparse(_vector.GetIndices(), _vector.GetValues(), values, vectors);
        }
        else
        {
            _slots ??= new float[layout.SlotCount];
            _vector.CopyTo(_slots);
            layout.Collapse(_slots, values, vectors);
        }

        if (refuseMissing && values.Contains(float.NaN))
        {
            string feature = layout.Features[values.IndexOf(float.NaN)].Name;
            throw new InvalidOperationException(
                Text.Of(
                    $"Row {row.Position} (counted from 0) has no value for feature '{feature}', and MissingValues is Fail. Fill it in, or train with UseMedian or SkipRow."
                )
            );
        }
    }
}
