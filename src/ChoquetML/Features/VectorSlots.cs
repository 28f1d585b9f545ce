using ChoquetML.Core.Common.Models;

namespace ChoquetML.Features;

/// <summary>Takes a text's or an embedding's vector out of a row's slots.</summary>
/// <remarks>
/// With it comes a value for the feature: 0, or else the NaN or infinity that a slot has. A text without a known word is no more
/// missing than a new category is.
/// </remarks>
/// <param name="place">The feature's place among the model's.</param>
/// <param name="feature">The feature.</param>
internal sealed class VectorSlots(int place, FeatureInfo feature)
{
    // An embedding keeps its zeros, so that all its vectors can share this list.
    private readonly int[] _allSlots = feature.Kind == FeatureKind.Embedding ? Sorting.Identity(feature.SlotCount) : [];

    public int Place => place;

    public VectorMeaning Meaning => feature.Kind == FeatureKind.Text ? VectorMeaning.Words : VectorMeaning.Embedding;

    public int Length => feature.SlotCount;

    /// <param name="row">All slots of the feature vector.</param>
    public (float Value, SparseVector Vector) In(ReadOnlySpan<float> row)
    {
        var own = row.Slice(feature.FirstSlot, feature.SlotCount);
        if (Meaning == VectorMeaning.Embedding)
        {
            return Checked(new(_allSlots, own.ToArray()));
        }

        var slots = new List<int>();
        var values = new List<float>();
        for (int slot = 0; slot < own.Length; slot++)
        {
            if (own[slot] != 0)
            {
                slots.Add(slot);
                values.Add(own[slot]);
            }
        }

        return Checked(new([.. slots], [.. values]));
    }

    /// <param name="indices">The stored slots of the feature vector that are this feature's.</param>
    /// <param name="stored">Their values.</param>
    public (float Value, SparseVector Vector) Of(ReadOnlySpan<int> indices, ReadOnlySpan<float> stored)
    {
        if (Meaning == VectorMeaning.Embedding)
        {
            float[] all = new float[Length];
            for (int i = 0; i < indices.Length; i++)
            {
                all[indices[i] - feature.FirstSlot] = stored[i];
            }

            return Checked(new(_allSlots, all));
        }

        var slots = new List<int>(indices.Length);
        var values = new List<float>(indices.Length);
        for (int i = 0; i < indices.Length; i++)
        {
            if (stored[i] != 0)
            {
                slots.Add(indices[i] - feature.FirstSlot);
                values.Add(stored[i]);
            }
        }

        return Checked(new([.. slots], [.. values]));
    }

    private static (float Value, SparseVector Vector) Checked(SparseVector vector) =>
        Array.TrueForAll(vector.Values, float.IsFinite)
            ? (0, vector)
            : (Array.Exists(vector.Values, float.IsInfinity) ? float.PositiveInfinity : float.NaN, SparseVector.Empty);
}
