namespace ChoquetML.Core.Common.Internals;

internal static class Tolerance
{
    /// <summary>Distances, or gaps, that differ by less than this share are tied.</summary>
    public const double Tie = 1e-6;
}
