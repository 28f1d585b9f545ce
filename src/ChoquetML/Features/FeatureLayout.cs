using System.Runtime.CompilerServices;

namespace ChoquetML.Features;

/// <summary>Turns the slots of a feature vector into one value for each feature.</summary>
/// <param name="features">In the order of their slots. A slot that none of them has is ignored.</param>
/// <param name="slotCount">The length of the vector.</param>
internal sealed class FeatureLayout(FeatureInfo[] features, int slotCount)
{
    public IReadOnlyList<FeatureInfo> Features { get; } = Array.AsReadOnly(features);

    public int Count => features.Length;

    public int SlotCount => slotCount;

    public bool[] Categorical { get; } = [.. features.Select(feature => feature.IsCategorical)];

    /// <summary>Whether a slot that a sparse vector leaves out is never hot.</summary>
    public bool ZeroIsCold { get; } = features.All(feature => feature.Code.ZeroIsCold);

    public static FeatureLayout Read(ModelReader reader)
    {
        // In format 1 the features leave no slots out, and 0 is always cold.
        bool isFormat1 = reader.Version == 1;
        int end = 0;
        var features = reader.List("features", Limits.Features, () =>
        {
            string name = reader.Text("feature names");
            bool isCategorical = reader.Flag("feature kinds");
            string[] categories = reader.List("categories", isCategorical ? Limits.Slots : 0, () => reader.Text("categories"));
            int first = isFormat1 ? end : reader.Int("slots", end, Limits.Slots);
            int count = Math.Max(1, categories.Length);
            end = first + count;
            ModelReader.Require(end <= Limits.Slots, "slots");
            var code = isFormat1 ? OneHotCode.Plain : OneHotCode.Read(reader, count);
            return new FeatureInfo(name, first, count, isCategorical, categories) { Code = code };
        });
        ModelReader.Require(features.Length > 0, "features");
        return new FeatureLayout(features, isFormat1 ? end : reader.Int("slots", end, Limits.Slots));
    }

    public void Write(ModelWriter writer)
    {
        writer.List(features, feature =>
        {
            writer.Text(feature.Name);
            writer.Flag(feature.IsCategorical);
            writer.List(feature.Categories, writer.Text);
            writer.Int(feature.FirstSlot);
            feature.Code.Write(writer);
        });
        writer.Int(slotCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
            values[i] = own.Length == 1 ? own[0] : features[i].Code.HotSlot(own);
        }
    }

    /// <summary>As <see cref="Collapse"/> where <see cref="ZeroIsCold"/>, from the stored slots alone.</summary>
    public void CollapseSparse(ReadOnlySpan<int> indices, ReadOnlySpan<float> stored, Span<float> values)
    {
        int end = 0;
        for (int i = 0; i < features.Length; i++)
        {
            var feature = features[i];
            int start = SkipBelow(indices, end, feature.FirstSlot);
            end = SkipBelow(indices, start, feature.FirstSlot + feature.SlotCount);
            if (feature.SlotCount == 1)
            {
                values[i] = start < end ? stored[start] : 0;
                continue;
            }

            float hot = feature.Code.HotSlot(stored[start..end]);
            values[i] = float.IsFinite(hot) && hot >= 0 ? indices[start + (int)hot] - feature.FirstSlot : hot;
        }
    }

    private static int SkipBelow(ReadOnlySpan<int> indices, int place, int slot)
    {
        while (place < indices.Length && indices[place] < slot)
        {
            place++;
        }

        return place;
    }
}
