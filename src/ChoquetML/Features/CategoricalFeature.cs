namespace ChoquetML;

/// <summary>
/// Marks slots of the feature vector as one categorical feature, with a gap of 0 or 1. One slot holds category codes; several are
/// a one-hot group. Groups that ML.NET annotates, as <c>OneHotEncoding</c> does, are found without this.
/// </summary>
public sealed class CategoricalFeature
{
    private CategoricalFeature(string? name, int firstSlot, int slotCount)
    {
        Name = name;
        FirstSlot = firstSlot;
        SlotCount = slotCount;
    }

    internal string? Name { get; }

    internal int FirstSlot { get; }

    /// <summary>0 if the slots are to be found by name.</summary>
    internal int SlotCount { get; }

    /// <summary>The slot with this name, or the slots that came from the column with this name.</summary>
    public static CategoricalFeature Named(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        return new(name, 0, 0);
    }

    /// <summary>Adjacent slots by position.</summary>
    /// <param name="firstSlot">The first slot, counted from 0.</param>
    /// <param name="slotCount">The number of slots.</param>
    /// <param name="name">What explanations call the feature; taken from the slot names when left out.</param>
    public static CategoricalFeature Slots(int firstSlot, int slotCount = 1, string? name = null) =>
        new(name, Check.AtLeast(firstSlot, 0), Check.AtLeast(slotCount, 1));
}
