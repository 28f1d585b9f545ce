namespace ChoquetML.Core.Common.Primitives;

/// <summary>Sizes past which input is refused. docs/performance.md lists them for users.</summary>
internal static class Limits
{
    public const int Features = 20_000;
    public const int Slots = 1_000_000;
    public const int Classes = 100_000;
    public const long Cells = 200_000_000;
    public const int WhitenedFeatures = 2_000;
    public const int PairwiseRows = 20_000;
    public const int MinkowskiPower = 8;

    /// <summary>Up to here a table of all subsets is made without being asked for: it takes 8 MB.</summary>
    public const int SmallTableFeatures = 20;

    public const int TableFeatures = 24;

    public static void CheckFeatures(int count, string name)
    {
        if (count is < 1 or > Features)
        {
            throw new ArgumentException(
                Text.Of($"There must be between 1 and {Features:N0} features, but there are {count:N0}."),
                name
            );
        }
    }

    public static void CheckCells(long rows, int features)
    {
        if (rows * features > Cells)
        {
            throw new InvalidOperationException(
                Text.Of(
                    $"At least {rows:N0} rows of {features:N0} features pass the limit of {Cells:N0} values. Use a sample of the rows or fewer features."
                )
            );
        }
    }
}

internal static class Tolerance
{
    /// <summary>Distances, or gaps, that differ by less than this share are tied.</summary>
    public const double Tie = 1e-6;
}
