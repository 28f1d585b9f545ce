using ChoquetML.Cli.Input.Formats.Columnar;

namespace ChoquetML.Cli.Input;

/// <summary>Turns files and folders into a list of data sets, each with a short name of its own.</summary>
internal static class DataSetFiles
{
    public static List<(string Path, string Name)> Find(IEnumerable<string> filesOrFolders, INotices notices)
    {
        string[] paths =
        [
            .. filesOrFolders
                .SelectMany(path =>
                    Directory.Exists(path) && !ParquetFolder.IsOneTable(path)
                        ? TablesIn(path, notices)
                        : [Path.TrimEndingDirectorySeparator(path)]
                )
                .DistinctBy(path => path.Length == 0 ? path : Path.GetFullPath(path)),
        ];
        var stems = paths.CountBy(path => Path.GetFileNameWithoutExtension(path)).ToDictionary();
        return
        [
            .. paths.Select(path => (path, Path.GetFileNameWithoutExtension(path) is var stem && stems[stem] == 1 ? stem : path)),
        ];
    }

    private static string[] TablesIn(string folder, INotices notices)
    {
        var files = Directory
            .GetFiles(folder)
            .Concat(Directory.GetDirectories(folder).Where(ParquetFolder.IsOneTable))
            .Where(path => !TableFileNames.IsHidden(path))
            .Order(StringComparer.Ordinal)
            .ToLookup(path => Directory.Exists(path) || TableFileNames.IsTable(path, () => InputFile.Open(path)));
        if (files[false].Any())
        {
            notices.Note(
                $"{folder}: left out {Wording.QuoteAll(files[false].Select(path => Path.GetFileName(path)))}. Name a file itself to include it."
            );
        }

        return files[true].Any()
            ? [.. files[true]]
            : throw new BadDataException(
                $"{folder} has no files that end in {string.Join(", ", TableFileNames.Extensions)}. Subfolders are not searched."
            );
    }
}
