namespace ChoquetML.Core.Common.Measures;

/// <summary>Asks for the exact values of a chain of subsets, or for cheaper bounds on them.</summary>
/// <param name="Effort">
/// 0 for exact values; otherwise from 1, the cheapest, to <see cref="MonotoneMeasure.BoundEfforts"/>.
/// </param>
/// <param name="Upper">Whether the bounds are to lie above the values instead of below.</param>
internal readonly record struct ChainBound(int Effort, bool Upper = false)
{
    public static ChainBound Exact => default;

    public bool IsExact => Effort == 0;

    public ChainBound Opposite => new(Effort, !Upper);
}
