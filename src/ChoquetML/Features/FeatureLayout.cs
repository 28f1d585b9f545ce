namespace ChoquetML.Features;

/// <summary>Turns the slots of a feature vector into one value for each feature.</summary>
internal sealed class FeatureLayout(FeatureInfo[] features)
{
    /// <summary>The code of a one-hot group without a hot slot, as for a category that training never saw.</summary>
    public const float NoCategory = -1;

    public IReadOnlyList<FeatureInfo> Features { get; } = Array.AsReadOnly(features);

    public int Count => features.Length;

    public int SlotCount { get; } = features.Sum(feature => feature.SlotCount);

    public bool[] Categorical { get; } = [.. features.Select(feature => feature.IsCategorical)];

    public static FeatureLayout Read(ModelReader reader)
    {
        int slot = 0;
        var features = reader.List("features", Limits.Features, () =>
        {
            string name = reader.Text("feature names");
            bool isCategorical = reader.Flag("feature kinds");
            string[] categories = reader.List("categories", isCategorical ? Limits.Slots : 0, () => reader.Text("categories"));
            var feature = new FeatureInfo(name, slot, Math.Max(1, categories.Length), isCategorical, categories);
            slot += feature.SlotCount;
            ModelReader.Require(slot <= Limits.Slots, "slots");
            return feature;
        });
        ModelReader.Require(features.Length > 0, "features");
        return new FeatureLayout(features);
    }

    public void Write(ModelWriter writer) => writer.List(features, feature =>
        {
            writer.Text(feature.Name);
            writer.Flag(feature.IsCategorical);
            writer.List(feature.Categories, writer.Text);
        });

    public void Collapse(ReadOnlySpan<float> slots, Span<float> values)
    {
        if (SlotCount == Count)
        {
            slots.CopyTo(values);
            return;
        }

        for (int i = 0; i < features.Length; i++)
        {
            var own = slots.Slice(features[i].FirstSlot, features[i].SlotCount);
            values[i] = own.Length == 1 ? own[0] : HotSlot(own);
        }
    }

    public InvalidOperationException MissingValue(long row, int feature) =>
        new(
            Text.Of(
                $"Row {row} (counted from 0) has no value for feature '{features[feature].Name}', and MissingValues is Fail. Fill it in, or train with UseMedian or SkipRow."
            )
        );

    /// <summary>The largest positive slot, which is the hot one also after a normalizer. NaN and infinity pass through.</summary>
    private static float HotSlot(ReadOnlySpan<float> slots)
    {
        float code = NoCategory;
        float largest = 0;
        for (int slot = 0; slot < slots.Length; slot++)
        {
            if (!float.IsFinite(slots[slot]))
            {
                return slots[slot];
            }

            (code, largest) = slots[slot] > largest ? (slot, slots[slot]) : (code, largest);
        }

        return code;
    }
}
