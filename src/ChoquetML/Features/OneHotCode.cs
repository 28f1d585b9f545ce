using System.Numerics.Tensors;

namespace ChoquetML.Features;

/// <summary>How to tell the hot slot of a one-hot group, whose 0 and 1 a normalizer may have moved.</summary>
/// <param name="Levels">For each slot, the value above which it is hot; empty for 0 in every slot.</param>
/// <param name="IsRelative">Whether each row was rescaled on its own, so that the level is the row's lowest value.</param>
internal sealed record OneHotCode(float[] Levels, bool IsRelative)
{
    /// <summary>The code of a group without a hot slot, as for a category that training never saw.</summary>
    public const float NoCategory = -1;

    public static OneHotCode Plain { get; } = new([], IsRelative: false);

    public bool ZeroIsCold => Levels.Length == 0 && !IsRelative;

    public static OneHotCode Of(ReadOnlySpan<SlotSummary> group)
    {
        var slots = group.ToArray();
        if (!slots.All(slot => slot.HasAtMostTwoValues))
        {
            return new([], IsRelative: true);
        }

        bool zeroIsCold = slots.All(slot => slot.Low <= 0 && (slot.High > 0 || !slot.Varies));
        return zeroIsCold || !slots.Any(slot => slot.Varies)
            ? Plain
            : new([.. slots.Select(slot => slot.Middle)], IsRelative: false);
    }

    public static OneHotCode Read(ModelReader reader, int slotCount)
    {
        float[] levels = reader.Array("one-hot levels", null, float.MinValue, float.MaxValue);
        ModelReader.Require(levels.Length == 0 || levels.Length == slotCount, "one-hot levels");
        return new OneHotCode(levels, reader.Flag("one-hot levels"));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<float>(Levels);
        writer.Flag(IsRelative);
    }

    /// <summary>The slot that is farthest above its level. NaN and infinity pass through.</summary>
    public float HotSlot(ReadOnlySpan<float> slots)
    {
        float rowLevel = IsRelative ? TensorPrimitives.MinNumber(slots) : 0;
        float code = NoCategory;
        float largest = 0;
        for (int slot = 0; slot < slots.Length; slot++)
        {
            if (!float.IsFinite(slots[slot]))
            {
                return slots[slot];
            }

            float height = slots[slot] - (Levels.Length == 0 ? rowLevel : Levels[slot]);
            if (height > largest)
            {
                code = slot;
                largest = height;
            }
        }

        return code;
    }
}
