namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>The rows among which an anchor's nearest is sought, and what is added to the distance of each.</summary>
/// <param name="Kind">Which rows take part.</param>
/// <param name="Offsets">One non-negative value for each row, or none.</param>
internal sealed record Rivals(RivalKind Kind, float[]? Offsets = null)
{
    public static Rivals Enemies { get; } = new(RivalKind.OtherClasses);

    public static Rivals Friends { get; } = new(RivalKind.OwnClass);

    /// <summary>
    /// The minima that make a positive region: the nearest enemy, or the two of <see cref="LukasiewiczRegion"/>.
    /// </summary>
    public static Rivals[] OfPositiveRegion(DecisionSystem system) =>
        system.HasTargets
            ?
            [
                new(RivalKind.All, [.. system.Targets.Select(target => (float)(target * system.Unit))]),
                new(RivalKind.All, [.. system.Targets.Select(target => (float)((1.0 - target) * system.Unit))]),
            ]
            : [Enemies];
}

internal enum RivalKind
{
    OtherClasses,
    OwnClass,
    All,
}
