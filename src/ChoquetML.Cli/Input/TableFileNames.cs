namespace ChoquetML.Cli.Input;

/// <summary>Tells the tables in a folder or a zip from the files beside them.</summary>
internal static class TableFileNames
{
    private static readonly string[] DocumentStems = ["readme", "license", "licence"];

    /// <remarks>Not .zip, since the zips in a folder of tables are mostly models.</remarks>
    public static IReadOnlyList<string> Extensions { get; } =
    [
        ".csv",
        ".tsv",
        ".tab",
        ".txt",
        ".data",
        ".dat",
        ".arff",
        ".xlsx",
        ".xls",
        ".json",
        ".jsonl",
        ".ndjson",
        ".parquet",
        ".libsvm",
        ".svm",
        ".gz",
    ];

    /// <summary>Spreadsheets leave lock files that start with ~$ beside an open workbook.</summary>
    public static bool IsHidden(string path) => Path.GetFileName(path) is ['.', ..] or ['~', '$', ..];

    public static bool IsDocument(string path) =>
        DocumentStems.Contains(Path.GetFileName(path).Split('.')[0], StringComparer.OrdinalIgnoreCase);

    public static bool IsTable(string path) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) && !IsDocument(path);
}
