namespace ChoquetML.Data.Formats.Columnar;

/// <summary>One table in many Parquet files, as Spark, Arrow and DuckDB write it. A folder called year=2024 gives its rows a column.</summary>
internal sealed partial class ParquetFolder : RowSource
{
    private const string NullPartition = "__HIVE_DEFAULT_PARTITION__";
    private const int LongestNumber = 20;

    private readonly string _folder;
    private readonly CancellationToken _cancellation;
    private readonly string[] _parts;
    private readonly string[] _names;

    public ParquetFolder(string folder, string name, Notices notices, CancellationToken cancellation)
        : base(name)
    {
        (_folder, _cancellation) = (folder, cancellation);
        var files = FilesIn(folder).OrderBy(NaturalKey, StringComparer.Ordinal).ToLookup(IsParquet);
        _parts = [.. files[true].Where(path => new FileInfo(path).Length > 0).Select(path => Path.GetRelativePath(folder, path))];
        string? fault =
            FormatOfVersions(folder) is { } format
                ? $"is {format} table, whose files may hold deleted or outdated rows. Export it as Parquet or CSV."
            : _parts.Length == 0 ? "is a folder without Parquet files. Name a file in it."
            : null;
        var stored = fault is null ? ReadColumns(notices) : throw new TableException($"{name} {fault}");
        if (files[false].Any())
        {
            notices.Note($"{name}: left out {Phrase.QuoteAll(files[false].Select(Path.GetFileName)!)}, as not Parquet.");
        }

        // Partitions come first, since the last column is taken for the label.
        string[] partitions = [.. _parts.SelectMany(PartitionsOf).Select(partition => partition.Name).Except(stored.Names)];
        _names = [.. partitions, .. stored.Names.Where(column => !stored.LeftOut.Contains(column))];
        Declared = Declarations.Of(_names) with { Lists = [.. stored.Lists.Intersect(_names)], LeftOut = stored.LeftOut };
        string fromNames = partitions.Length > 0 ? $", with {Phrase.QuoteAll(partitions)} from the names of their folders" : "";
        Description = $"{Phrase.Count(_parts.Length, "Parquet file")}{fromNames} (messages count each row as a line)";
    }

    /// <summary>Whether a folder's names show that it is one table, rather than a collection of them.</summary>
    public static bool IsOneTable(string folder)
    {
        bool IsPart(string entry) => PartName().IsMatch(Path.GetFileName(entry)) || TableFileNames.IsDocument(entry);
        bool isNamedSo = Path.TrimEndingDirectorySeparator(folder).EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);
        return (isNamedSo || EntriesOf(folder).All(IsPart)) && FilesIn(folder).Any(IsParquet);
    }

    public override IEnumerable<RawRow> ReadRows()
    {
        long line = 0;
        foreach (string part in _parts)
        {
            using var file = SharedFile.Open(Path.Combine(_folder, part));
            var source = new ParquetSource(file, Path.Combine(Name, part), _cancellation);
            int[] places = Array.ConvertAll(_names, source.Declared!.Names.ToList().IndexOf);
            var shared = PartitionsOf(part).ToLookup(each => each.Name, each => each.Value);
            bool[]? isNumber = null;
            foreach (var row in source.ReadRows())
            {
                isNumber ??= Array.ConvertAll(places, place => place >= 0 && row.HasStoredNumber(place));
                var cells = places.Select((place, column) => place < 0 ? shared[_names[column]].LastOrDefault("") : row[place]);
                yield return new(++line, [.. cells], isNumber);
            }
        }
    }

    // Columns get added over time, so the widest file must have those of all the others.
    private Declarations ReadColumns(Notices notices)
    {
        Declarations ColumnsOf(string part)
        {
            using var file = SharedFile.Open(Path.Combine(_folder, part));
            return new ParquetSource(file, Path.Combine(Name, part), _cancellation).Declared!;
        }

        var parts = Array.ConvertAll(_parts, ColumnsOf);
        var widest = parts.MaxBy(part => part.Names.Count)!;
        string[] leftOut = [.. parts.SelectMany(part => part.LeftOut).Distinct()];
        if (Array.FindIndex(parts, part => part.Names.Except(widest.Names).Any()) is >= 0 and int other)
        {
            string extra = Phrase.QuoteAll(parts[other].Names.Except(widest.Names));
            throw new TableException($"{Name} holds different tables: {Phrase.Quote(_parts[other])} has {extra}. Name one file.");
        }

        if (parts.SelectMany(part => widest.Names.Except(part.Names)).Except(leftOut).ToList() is [_, ..] absent)
        {
            notices.Warn($"{Name}: some of the files lack {Phrase.QuoteAll(absent)}, so those values are missing.");
        }

        return widest with
        {
            LeftOut = leftOut,
        };
    }

    // These keep old files beside the current ones, and a log that says which is which.
    private static string? FormatOfVersions(string folder)
    {
        var table = new DirectoryInfo(folder);
        string metadata = Path.Combine(table.Name == "data" ? table.Parent!.FullName : folder, "metadata");
        return Directory.Exists(Path.Combine(folder, "_delta_log")) ? "a Delta"
            : Directory.Exists(Path.Combine(folder, ".hoodie")) ? "a Hudi"
            : Directory.Exists(metadata) && Directory.EnumerateFiles(metadata, "*.metadata.json*").Any() ? "an Iceberg"
            : null;
    }

    private static IEnumerable<(string Name, string Value)> PartitionsOf(string part) =>
        part.Split(Path.DirectorySeparatorChar)[..^1]
            .Select(folder => Array.ConvertAll(folder.Split('=', 2), text => CellText.Clean(Uri.UnescapeDataString(text))))
            .Where(pair => pair.Length == 2)
            .Select(pair => (pair[0], pair[1] == NullPartition ? "" : pair[1]));

    private static IEnumerable<string> FilesIn(string folder) => EntriesOf(folder).SelectMany(FilesAt);

    // Links to folders are not followed, since they can lead in a circle.
    private static IEnumerable<string> FilesAt(string path) =>
        File.Exists(path) ? [path]
        : new FileInfo(path).LinkTarget is null ? FilesIn(path)
        : [];

    private static IEnumerable<string> EntriesOf(string folder) =>
        Directory.EnumerateFileSystemEntries(folder).Where(path => !TableFileNames.IsHidden(path) && !IsWritersOwn(path));

    // Writers keep their own records under names such as _SUCCESS and _temporary.
    private static bool IsWritersOwn(string path) => Path.GetFileName(path) is ['_', ..] name && !name.Contains('=');

    // Hive and Athena give their files a number for a name, and no extension.
    private static bool IsParquet(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".PARQUET" or ".PARQ" or ".PQ"
        || (!Path.HasExtension(path) && Digits().IsMatch(Path.GetFileName(path)));

    // Puts month=2 before month=10, so that rows keep their order in time.
    private static string NaturalKey(string path) => Digits().Replace(path, number => number.Value.PadLeft(LongestNumber, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"=|^part[-.][0-9]")]
    private static partial Regex PartName();
}
