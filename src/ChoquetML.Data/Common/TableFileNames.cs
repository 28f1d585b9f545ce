namespace ChoquetML.Data.Common;

/// <summary>Tells the tables in a folder or a zip from the files beside them.</summary>
internal static class TableFileNames
{
    private const int LongestIndent = 64;

    private static readonly string[] DocumentStems = ["readme", "license", "licence"];

    /// <remarks>Not .zip, since the zips in a folder of tables are mostly models.</remarks>
    public static IReadOnlyList<string> Extensions { get; } =
        ".csv .tsv .tab .txt .data .dat .arff .xlsx .xls .json .jsonl .ndjson .parquet .libsvm .svm .gz".Split(' ');

    /// <summary>Spreadsheets leave lock files that start with ~$ beside an open workbook.</summary>
    public static bool IsHidden(string path) => Path.GetFileName(path) is ['.', ..] or ['~', '$', ..];

    public static bool IsDocument(string path) =>
        DocumentStems.Contains(Path.GetFileName(path).Split('.')[0], StringComparer.OrdinalIgnoreCase);

    /// <param name="open">Gives its content, since a .json file that is not an array mostly holds settings or results.</param>
    public static bool IsTable(string path, Func<Stream> open) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && !IsDocument(path)
        && (!path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || StartsAnArray(open));

    private static bool StartsAnArray(Func<Stream> open)
    {
        using var text = new StreamReader(open());
        Span<char> start = stackalloc char[LongestIndent];
        return start[..text.ReadBlock(start)].TrimStart() is ['[', ..];
    }
}

/// <summary>Opens a file that another program may have open too.</summary>
internal static class SharedFile
{
    public static FileStream Open(string path)
    {
        try
        {
            // Sharing lets a file be read while a spreadsheet has it open.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new FileNotFoundException($"There is no file '{path}'. Check the name and the folder.", path);
        }
    }
}
