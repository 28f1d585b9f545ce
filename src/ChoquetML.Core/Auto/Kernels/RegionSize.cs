namespace ChoquetML.Core.Auto.Kernels;

/// <summary>
/// How many rows a region has. A solve costs their cube, and a few cuts part close rows well only where the axes are few. So
/// regions are small in a narrow table, and larger in a wide one.
/// </summary>
/// <param name="Own">The rows within a region's cuts.</param>
internal readonly record struct RegionSize(int Own)
{
    private const int OwnRowsForEachAxis = 16;
    private const int FewestOwnRows = 384;
    private const int MostOwnRows = 1600;

    private const int FewestBorderRows = 540;
    private const double BorderForEachOwnRow = 0.35;

    // A table that is only this much longer than a region with its border is solved faster whole.
    private const int SavedRows = 500;

    public static RegionSize Largest { get; } = new(MostOwnRows);

    /// <summary>The nearest rows outside the cuts, which are solved with the region's own.</summary>
    public int Border => FewestBorderRows + (int)(BorderForEachOwnRow * Own);

    public int MostRowsAsOneRegion => Own + Border + SavedRows;

    public static RegionSize For(int axes) => new(Math.Clamp(OwnRowsForEachAxis * axes, FewestOwnRows, MostOwnRows));
}
