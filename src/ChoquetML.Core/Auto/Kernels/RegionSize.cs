namespace ChoquetML.Core.Auto.Kernels;

/// <summary>
/// How many rows a region has. A solve costs their cube, and a few cuts part close rows well only where the axes are few. So
/// regions are small in a narrow table, and larger in a wide one.
/// </summary>
/// <param name="Own">The rows within a region's cuts.</param>
/// <param name="Border">The nearest rows outside the cuts, which are solved with the region's own.</param>
internal readonly record struct RegionSize(int Own, int Border)
{
    private const int OwnRowsForEachAxis = 16;
    private const int FewestOwnRows = 384;
    private const int MostOwnRows = 1600;

    private const int FewestBorderRows = 760;
    private const int MostBorderRows = 1100;
    private const double BorderForEachOwnRow = 0.35;

    // In a longer table the nearest rows are close by, and the borders are most of the fit's time.
    private const int MostRowsWithWideBorders = 100_000;
    private const int FewestNarrowBorderRows = 540;

    // A table that is only this much longer than a region with its border is solved faster whole.
    private const int SavedRows = 500;

    public static RegionSize Largest { get; } = new(MostOwnRows, MostBorderRows);

    public int MostRowsAsOneRegion => Own + Border + SavedRows;

    public static RegionSize For(int rows, int axes)
    {
        int own = Math.Clamp(OwnRowsForEachAxis * axes, FewestOwnRows, MostOwnRows);
        int fewest = rows <= MostRowsWithWideBorders ? FewestBorderRows : FewestNarrowBorderRows;
        return new RegionSize(own, Math.Min(MostBorderRows, fewest + (int)(BorderForEachOwnRow * own)));
    }
}
