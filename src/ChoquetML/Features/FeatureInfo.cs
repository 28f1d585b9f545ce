namespace ChoquetML;

/// <summary>What a feature is. Later versions may add kinds.</summary>
public enum FeatureKind
{
    /// <summary>One slot with a number.</summary>
    Number = 0,

    /// <summary>A category code, or a one-hot group.</summary>
    Category = 1,

    /// <summary>A bag of words.</summary>
    Text = 2,

    /// <summary>The coordinates of an embedding.</summary>
    Embedding = 3,
}

/// <summary>One feature of a model: a numeric slot of the feature vector, or the slots of a category, a text or an embedding.</summary>
public sealed class FeatureInfo
{
    internal FeatureInfo(string name, SlotRange range, FeatureKind kind, params string[] categories)
    {
        Name = name;
        ColumnName = name;
        Range = range;
        Kind = kind;
        Categories = Array.AsReadOnly(categories);
    }

    /// <summary>The name from the vector's slot names, or one like <c>Features[3]</c>.</summary>
    public string Name { get; }

    /// <summary>The column of the table that it was made of: <see cref="Name"/>, unless it is one part of a date, a time or a text.</summary>
    public string ColumnName { get; internal set; }

    /// <summary>The first slot, counted from 0.</summary>
    public int FirstSlot => Range.First;

    /// <summary>The number of slots; 1 for a number.</summary>
    public int SlotCount => Range.Count;

    /// <summary>What the slots hold.</summary>
    public FeatureKind Kind { get; }

    /// <summary>The category of each slot of a one-hot group; empty for other features.</summary>
    public IReadOnlyList<string> Categories { get; }

    internal SlotRange Range { get; }

    internal OneHotCode Code { get; init; } = OneHotCode.Plain;

    /// <summary>What each slot of a text stands for.</summary>
    internal TextTerm[] Terms { get; init; } = [];

    internal bool IsVector => Kind is FeatureKind.Text or FeatureKind.Embedding;

    /// <summary>The hot slot that a value of a one-hot group stands for. A group of one slot keeps that slot's value.</summary>
    internal float SlotOf(float value) =>
        Categories.Count == 1 && !float.IsNaN(value) ? (value > 0 ? 0 : OneHotCode.NoCategory) : value;

    internal string? CategoryOf(float value) =>
        SlotOf(value) is >= 0 and var slot ? Categories.ElementAtOrDefault((int)slot) : null;

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
