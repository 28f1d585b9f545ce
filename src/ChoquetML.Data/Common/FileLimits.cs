namespace ChoquetML.Data.Common;

/// <summary>The size limits that docs/data-files.md states.</summary>
internal static class FileLimits
{
    public const int Columns = 10_000;
    public const int RowLength = 1 << 20;
    public const int Rows = 20_000_000;
    public const long Cells = 200_000_000;
    public const long FileBytes = 4L << 30;
    public const long BufferedBytes = 1L << 30;
    public const long JsonDocumentBytes = 512L << 20;
    public const int PackingRatio = 500;
    public const long BytesAtAnyRatio = 16L << 20;

    public static bool AllowTable(long rows, long columns) => rows <= Rows && columns <= Columns && rows * columns <= Cells;
}
