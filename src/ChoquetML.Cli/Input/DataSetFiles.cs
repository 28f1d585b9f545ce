namespace ChoquetML.Cli.Input;

/// <summary>Turns files and folders into a list of data sets, each with a short name of its own.</summary>
internal static class DataSetFiles
{
    public static List<(string Path, string Name)> Find(IEnumerable<string> filesOrFolders, INotices notices)
    {
        string[] paths =
        [
            .. filesOrFolders
                .SelectMany(path => TableReader.FindTables(path, notice => notices.Tell(notice)))
                .DistinctBy(path => path.Length == 0 ? path : Path.GetFullPath(path)),
        ];
        var stems = paths.CountBy(path => Path.GetFileNameWithoutExtension(path)).ToDictionary();
        return
        [
            .. paths.Select(path => (path, Path.GetFileNameWithoutExtension(path) is var stem && stems[stem] == 1 ? stem : path)),
        ];
    }
}
