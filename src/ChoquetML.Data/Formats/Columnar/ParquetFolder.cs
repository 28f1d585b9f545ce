using System.Text.RegularExpressions;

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
        _folder = folder;
        _cancellation = cancellation;
        if (Directory.Exists(Path.Combine(folder, "_delta_log")))
        {
            throw new TableException($"{name} is a Delta table, whose files may hold deleted rows. Export it as Parquet or CSV.");
        }

        var files = FilesIn(folder).OrderBy(NaturalKey, StringComparer.Ordinal).ToLookup(IsParquet);
        _parts = [.. files[true].Where(path => new FileInfo(path).Length > 0).Select(path => Path.GetRelativePath(folder, path))];
        if (_parts.Length == 0)
        {
            throw new TableException($"{folder} is a folder without Parquet files. Name a file in it.");
        }

        if (files[false].Any())
        {
            notices.Note(
                $"{name}: left out {Phrase.QuoteAll(files[false].Select(path => Path.GetFileName(path)))}, as not Parquet."
            );
        }

        // Partitions come first, since the last column is taken for the label.
        string[] stored = ReadColumns(notices);
        string[] partitions = [.. _parts.SelectMany(PartitionsOf).Select(partition => partition.Name).Except(stored)];
        _names = [.. partitions, .. stored];
        Declared = Declarations.Of(_names);
        string fromNames = partitions.Length > 0 ? $", with {Phrase.QuoteAll(partitions)} from the names of their folders" : "";
        Description =
            $"{Phrase.Count(_parts.Length, "Parquet file")} as one table{fromNames} (messages count each row as a line)";
    }

    public override string Description { get; }

    public override Declarations Declared { get; }

    /// <summary>Whether a folder's names show that it is one table, rather than a collection of them.</summary>
    public static bool IsOneTable(string folder)
    {
        string[] entries = [.. Directory.EnumerateFileSystemEntries(folder).Where(IsVisible)];
        bool isMarked =
            Path.TrimEndingDirectorySeparator(folder).EndsWith(".parquet", StringComparison.OrdinalIgnoreCase)
            || Array.TrueForAll(entries, entry =>
                PartName().IsMatch(Path.GetFileName(entry)) || TableFileNames.IsDocument(entry)
            );
        return isMarked && FilesIn(folder).Any(IsParquet);
    }

    public override IEnumerable<RawRow> ReadRows()
    {
        long line = 0;
        foreach (string part in _parts)
        {
            using var file = SharedFile.Open(Path.Combine(_folder, part));
            var source = new ParquetSource(file, Path.Combine(Name, part), _cancellation);
            var stored = source.Declared.Names.ToList();
            int[] places = Array.ConvertAll(_names, stored.IndexOf);
            string[] shared = Array.ConvertAll(_names, name =>
                PartitionsOf(part).LastOrDefault(each => each.Name == name).Value ?? ""
            );
            bool[]? isNumber = null;
            foreach (var row in source.ReadRows())
            {
                line++;
                isNumber ??= Array.ConvertAll(places, place => place >= 0 && row.IsStoredNumber![place]);
                yield return new(line, [.. places.Select((place, column) => place < 0 ? shared[column] : row[place])], isNumber);
            }
        }
    }

    // Columns get added over time, so the widest file must have those of all the others.
    private string[] ReadColumns(Notices notices)
    {
        var schemas = new List<(string Part, IReadOnlyList<string> Names)>();
        var lists = new HashSet<string>();
        var leftOut = new HashSet<string>();
        foreach (string part in _parts)
        {
            _cancellation.ThrowIfCancellationRequested();
            using var file = SharedFile.Open(Path.Combine(_folder, part));
            var source = new ParquetSource(file, Path.Combine(Name, part), _cancellation);
            schemas.Add((part, source.Declared.Names));
            lists.UnionWith(source.Lists);
            leftOut.UnionWith(source.LeftOut);
        }

        var widest = schemas.MaxBy(schema => schema.Names.Count);
        if (schemas.Find(schema => schema.Names.Except(widest.Names).Any()) is { Part: not null } other)
        {
            throw new TableException(
                $"{Name} holds different tables: {Phrase.Quote(other.Part)} has {Phrase.QuoteAll(other.Names.Except(widest.Names))}, which {Phrase.Quote(widest.Part)} lacks. Name one file."
            );
        }

        if (schemas.SelectMany(schema => widest.Names.Except(schema.Names)).Except(leftOut).ToList() is [_, ..] absent)
        {
            notices.Warn($"{Name}: some of the files lack {Phrase.QuoteAll(absent)}, so those values are missing.");
        }

        NestedValues.Tell(notices, Name, [.. lists.Except(leftOut)], leftOut);
        return [.. widest.Names.Where(name => !leftOut.Contains(name))];
    }

    private static IEnumerable<(string Name, string Value)> PartitionsOf(string part) =>
        part.Split(Path.DirectorySeparatorChar)[..^1]
            .Select(folder => Array.ConvertAll(folder.Split('=', 2), text => CellText.Clean(Uri.UnescapeDataString(text))))
            .Where(pair => pair.Length == 2)
            .Select(pair => (pair[0], pair[1] == NullPartition ? "" : pair[1]));

    // Links to folders are not followed, since they can lead in a circle.
    private static IEnumerable<string> FilesIn(string folder) =>
        Directory
            .EnumerateFiles(folder)
            .Where(IsVisible)
            .Concat(
                Directory
                    .EnumerateDirectories(folder)
                    .Where(inner => IsVisible(inner) && new DirectoryInfo(inner).LinkTarget is null)
                    .SelectMany(FilesIn)
            );

    // Writers keep their own records under names such as _SUCCESS and _temporary.
    private static bool IsVisible(string path) =>
        !TableFileNames.IsHidden(path) && Path.GetFileName(path) is var name && (!name.StartsWith('_') || name.Contains('='));

    // Hive gives its files no extension.
    private static bool IsParquet(string path)
    {
        if (Path.HasExtension(path) || new FileInfo(path).Length == 0)
        {
            return Path.GetExtension(path).ToUpperInvariant() is ".PARQUET" or ".PARQ" or ".PQ";
        }

        using var file = SharedFile.Open(path);
        Span<byte> start = stackalloc byte[ParquetPages.Magic.Length];
        return start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual(ParquetPages.Magic);
    }

    // Puts month=2 before month=10, so that rows keep their order in time.
    private static string NaturalKey(string path) => Digits().Replace(path, number => number.Value.PadLeft(LongestNumber, '0'));

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex(@"=|^part[-.][0-9]")]
    private static partial Regex PartName();
}
