using System.Globalization;
using ChoquetML.Features;

namespace ChoquetML;

/// <summary>One row's value of one feature, as the trainer received it.</summary>
/// <param name="Number">
/// The number or category code; NaN if it is missing. For a one-hot group it is the hot slot, or −1 if there is none.
/// </param>
/// <param name="Category">The category of a one-hot group's hot slot; otherwise null.</param>
public readonly record struct FeatureValue(float Number, string? Category)
{
    /// <summary>The category, or the number in the invariant culture.</summary>
    public override string ToString() => Category ?? Number.ToString(CultureInfo.InvariantCulture);

    internal static FeatureValue[] OfRow(FeatureLayout layout, ReadOnlySpan<float> values) =>
        [.. values.ToArray().Zip(layout.Features, Of)];

    internal static FeatureValue Of(float value, FeatureInfo feature)
    {
        // A group of one slot keeps that slot's value, so 0 there means that it is not hot.
        float slot = feature.Categories.Count == 1 && !float.IsNaN(value) ? (value > 0 ? 0 : OneHotCode.NoCategory) : value;
        return new FeatureValue(slot, slot >= 0 && slot < feature.Categories.Count ? feature.Categories[(int)slot] : null);
    }
}
