namespace ChoquetML;

/// <summary>One row's value of one feature, as the trainer received it.</summary>
/// <param name="Number">
/// The number or category code; NaN if it is missing. For a one-hot group it is the hot slot, or −1 if there is none. For a text
/// or an embedding it is 0.
/// </param>
/// <param name="Category">
/// The category of a one-hot group's hot slot, a text as far as the model knows its words, or the start of an embedding; otherwise null.
/// </param>
public readonly record struct FeatureValue(float Number, string? Category)
{
    private const int CoordinatesShown = 3;

    /// <summary>The category, or the number in the invariant culture.</summary>
    public override string ToString() => Category ?? Number.ToString(CultureInfo.InvariantCulture);

    internal static FeatureValue[] OfRow(ModelContents model, ReadOnlySpan<float> values)
    {
        float[] row = values.ToArray();
        FeatureValue[] shown = [.. row.Zip(model.Layout.Features, Of)];
        foreach (var (slots, vector) in model.Layout.Vectors.Zip(model.VectorsOf(row)))
        {
            shown[slots.Place] =
                vector.Slots.Length == 0 ? new(float.NaN, null) : new(0, Describe(vector, model.Layout.Features[slots.Place]));
        }

        return shown;
    }

    internal static FeatureValue Of(float value, FeatureInfo feature) =>
        feature.CategoryOf(value) is var category && category is "" ? new(float.NaN, null) : new(feature.SlotOf(value), category);

    private static string Describe(SparseVector vector, FeatureInfo feature) =>
        feature.Kind == FeatureKind.Text
            ? new KnownWords(feature.Terms, vector).ToString()
            : $"[{string.Join(", ", vector.Values.Take(CoordinatesShown).Select(value => Text.Of($"{value:G2}")))}, …]";
}
