namespace ChoquetML;

/// <summary>What <c>FeaturizeTable</c> decided about one column.</summary>
public sealed class ColumnDecision
{
    internal ColumnDecision(string name, ColumnRole role)
    {
        Name = name;
        Role = role;
    }

    internal ColumnDecision(ColumnEncoder encoder)
        : this(encoder.Name, encoder.Role)
    {
        Categories = (encoder as CategoryEncoder)?.Categories ?? (encoder as TextEncoder)?.Categories ?? [];
        SlotCount = encoder.SlotCount;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>What it is taken for.</summary>
    public ColumnRole Role { get; }

    /// <summary>Why it is left out; otherwise null.</summary>
    public string? Reason { get; internal init; }

    /// <summary>Its categories in the order of their slots, or the label's classes in the order of their keys, false before true.</summary>
    /// <remarks>A text has them if it repeats enough to serve as categories for a trainer that takes no words.</remarks>
    public IReadOnlyList<string> Categories { get; internal init; } = [];

    /// <summary>How many slots of the feature vector it fills. They follow those of the column before it.</summary>
    public int SlotCount { get; }

    /// <summary>The name and the role, with the reason if the column is left out.</summary>
    public override string ToString() => $"{Name}: {Role}{(Reason is null ? "" : $" ({Reason})")}";
}
