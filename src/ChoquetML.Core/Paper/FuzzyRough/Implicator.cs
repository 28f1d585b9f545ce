namespace ChoquetML;

/// <summary>The fuzzy "if x then y" in the positive region of a numeric target.</summary>
public enum Implicator
{
    /// <summary>min(1, 1 − x + y). It has a closed form, which makes it much the fastest.</summary>
    Lukasiewicz = 0,

    /// <summary>max(1 − x, y).</summary>
    KleeneDienes = 1,

    /// <summary>1 − x + x·y.</summary>
    Reichenbach = 2,

    /// <summary>1 if x ≤ y, otherwise y.</summary>
    Goedel = 3,

    /// <summary>1 if x ≤ y, otherwise y / x.</summary>
    Goguen = 4,
}
