using ChoquetML.Columns;
using ChoquetML.Features;

namespace ChoquetML;

/// <summary>One feature of a model: a numeric slot of the feature vector, or the slots of one categorical attribute.</summary>
public sealed class FeatureInfo
{
    internal FeatureInfo(string name, int firstSlot, int slotCount, bool isCategorical, string[] categories)
    {
        Name = name;
        FirstSlot = firstSlot;
        SlotCount = slotCount;
        IsCategorical = isCategorical;
        Categories = Array.AsReadOnly(categories);
    }

    /// <summary>The name from the vector's slot names, or one like <c>Features[3]</c>.</summary>
    public string Name { get; }

    /// <summary>The column of the table that it was made of: <see cref="Name"/>, unless it is one part of a date or time.</summary>
    public string ColumnName => PartNames.ColumnOf(Name);

    /// <summary>The first slot, counted from 0.</summary>
    public int FirstSlot { get; }

    /// <summary>The number of slots; more than 1 only for a one-hot group.</summary>
    public int SlotCount { get; }

    /// <summary>Whether the gap is 0 or 1.</summary>
    public bool IsCategorical { get; }

    /// <summary>The category of each slot of a one-hot group; empty for other features.</summary>
    public IReadOnlyList<string> Categories { get; }

    internal OneHotCode Code { get; init; } = OneHotCode.Plain;

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
