using ChoquetML.Featurization;

namespace ChoquetML;

/// <summary>What <c>FeaturizeTable</c> takes a column for.</summary>
public enum ColumnRole
{
    /// <summary>No feature. New rows do not need it.</summary>
    LeftOut = 0,

    /// <summary>A number, which may have a unit: one slot.</summary>
    Number = 1,

    /// <summary>One slot for each category. A missing or new category has none.</summary>
    Category = 2,

    /// <summary>A date: its position in time, and its season, weekday and hour where they vary.</summary>
    Date = 3,

    /// <summary>A time of day, as its place on the clock, or a duration, in seconds.</summary>
    Time = 4,

    /// <summary>A vector of floats, whose slots are copied.</summary>
    Vector = 5,

    /// <summary>The label. New rows do not need it.</summary>
    Label = 6,

    /// <summary>Names, descriptions or compound codes: a sparse slot for each word, word pair and character n-gram.</summary>
    Text = 7,
}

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
        Format = (encoder as ValueEncoder)?.Format;
        Conversions = (encoder as ValueEncoder)?.Conversions ?? [];
        Categories = (encoder as CategoryEncoder)?.Categories ?? (encoder as TextEncoder)?.Categories ?? [];
        SlotCount = encoder.SlotCount;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>What it is taken for.</summary>
    public ColumnRole Role { get; }

    /// <summary>Why it is left out; otherwise null.</summary>
    public string? Reason { get; internal init; }

    /// <summary>How its numbers, dates or times are written; otherwise null.</summary>
    internal ValueFormat? Format { get; init; }

    /// <summary>The features that are made of its numbers, dates or times, in the order of their slots.</summary>
    internal IReadOnlyList<ColumnConversion> Conversions { get; } = [];

    /// <summary>Its categories in the order of their slots, or the label's classes in the order of their keys, false before true.</summary>
    /// <remarks>A text has them if it repeats enough to serve as categories for a trainer that takes no words.</remarks>
    public IReadOnlyList<string> Categories { get; internal init; } = [];

    /// <summary>How many slots of the feature vector it fills. They follow those of the column before it.</summary>
    public int SlotCount { get; }

    /// <summary>The name and the role, with the reason if the column is left out.</summary>
    public override string ToString() => $"{Name}: {Role}{(Reason is null ? "" : $" ({Reason})")}";
}
