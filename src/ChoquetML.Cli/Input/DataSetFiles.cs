namespace ChoquetML.Cli.Input;

/// <summary>Turns files and folders into a list of data sets, each with a short name of its own.</summary>
internal static class DataSetFiles
{
    public static string[] Find(IEnumerable<string> filesOrFolders, INotices notices)
    {
        var paths = filesOrFolders.SelectMany(path => TableReader.FindTables(path, notice => notices.Tell(notice)));
        return [.. paths.DistinctBy(path => path.Length == 0 ? path : Path.GetFullPath(path))];
    }

    public static string[] NamesOf(string[] paths)
    {
        var stems = paths.CountBy(path => Path.GetFileNameWithoutExtension(path)).ToDictionary();
        return [.. paths.Select(path => Path.GetFileNameWithoutExtension(path) is var stem && stems[stem] == 1 ? stem : path)];
    }
}
