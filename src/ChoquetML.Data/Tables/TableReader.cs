using ChoquetML.Data.Formats.Columnar;
using ChoquetML.Data.Rows;
using ChoquetML.Data.Tables;
using Microsoft.ML;

namespace ChoquetML;

/// <summary>
/// An open file whose header has been found. Use it instead of <c>LoadTable</c> to choose columns after seeing their names, to read
/// a stream, or to go through a long file in blocks. Its rows can be read once.
/// </summary>
public sealed class TableReader : IDisposable
{
    private readonly RowReader _rows;
    private bool _isRead;

    private TableReader(RowReader rows) => _rows = rows;

    /// <summary>The file's name in messages.</summary>
    public string Name => _rows.Name;

    /// <summary>The options in force, with the separator, whether there is a header, and the words for no value as they were found.</summary>
    public TableOptions Options =>
        _rows.Options with
        {
            Separator = _rows.Source.Separator,
            HasHeader = _rows.Header is not null,
            MissingWords = _rows.Missing.Added,
            NotMissingWords = _rows.Missing.Removed,
        };

    /// <summary>A distinct name for each column.</summary>
    public IReadOnlyList<string> ColumnNames => _rows.Names;

    /// <summary>The number of columns up to the last that has a value in the first rows.</summary>
    public int FilledColumnCount => _rows.Sample.Select(row => row.UsedWidth).DefaultIfEmpty().Max();

    /// <summary>The column that the header marks as the one to predict, if it does.</summary>
    public int? DeclaredLabel => _rows.Source.Declared?.Output;

    /// <summary>The columns that the header marks as no features.</summary>
    public IReadOnlyList<int> DeclaredUnused => _rows.Source.Declared?.Unused ?? [];

    /// <summary>How much of the file has been read, from 0 to 1; 0 if its size is not known.</summary>
    public double ShareRead => _rows.ShareRead;

    /// <summary>Opens a file, or a folder of Parquet files, and reads its first rows.</summary>
    /// <exception cref="TableException">It is no table, or could be read in two ways.</exception>
    public static TableReader Open(string path, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(options);
        return new(RowReader.Open(path, options.Checked()));
    }

    /// <summary>Reads the first rows of a stream, which the reader then owns.</summary>
    /// <param name="stream">The content of a file.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="options">Overrides for what is guessed.</param>
    public static TableReader Open(Stream stream, string name, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentException.ThrowIfNullOrEmpty(name);
        ArgumentNullException.ThrowIfNull(options);
        return new(RowReader.Open(stream, name, options.Checked()));
    }

    /// <summary>The tables in a folder, by their file names, or the path itself if it is one table.</summary>
    /// <param name="path">A file or a folder. Subfolders are not searched.</param>
    /// <param name="onNotice">Hears which files were left out.</param>
    public static IReadOnlyList<string> FindTables(string path, Action<TableNotice>? onNotice = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (!Directory.Exists(path) || ParquetFolder.IsOneTable(path))
        {
            return [Path.TrimEndingDirectorySeparator(path)];
        }

        var files = Directory
            .GetFiles(path)
            .Concat(Directory.GetDirectories(path).Where(ParquetFolder.IsOneTable))
            .Where(file => !TableFileNames.IsHidden(file))
            .Order(StringComparer.Ordinal)
            .ToLookup(file => Directory.Exists(file) || TableFileNames.IsTable(file, () => SharedFile.Open(file)));
        if (files[false].Any())
        {
            new Notices(onNotice).Note(
                $"{path}: left out {Phrase.QuoteAll(files[false].Select(file => Path.GetFileName(file)))}. Name a file itself to include it."
            );
        }

        return files[true].Any()
            ? [.. files[true]]
            : throw new TableException(
                $"{path} has no files that end in {string.Join(", ", TableFileNames.Extensions)}. Subfolders are not searched."
            );
    }

    /// <summary>The index of the column with this name, or else of the only one that differs from it in case or spacing, or -1.</summary>
    public int FindColumn(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return CellText.Find(ColumnNames, CellText.Clean(name));
    }

    /// <summary>Reads all rows into memory.</summary>
    /// <param name="columns">The view's columns, in order.</param>
    /// <param name="onProgress">Hears of <see cref="ShareRead"/> now and then.</param>
    public IDataView Read(IEnumerable<TableColumn> columns, Action<double>? onProgress = null)
    {
        if (_rows.Size > FileLimits.FileBytes)
        {
            throw new TableException(
                $"{Name} is larger than the limit of {FileLimits.FileBytes >> 30} GB for a file held in memory. Use a sample of its rows."
            );
        }

        var blocks = Start(columns);
        using var rows = _rows.ReadRows().GetEnumerator();
        return blocks.Read(rows, int.MaxValue, onProgress);
    }

    /// <summary>Reads the rows as they are enumerated, so a text file may have any number. A guessed type may differ between blocks.</summary>
    /// <param name="columns">The views' columns, in order.</param>
    /// <param name="rowsPerBlock">The rows of each view but the last.</param>
    public IEnumerable<IDataView> ReadBlocks(IEnumerable<TableColumn> columns, int rowsPerBlock)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rowsPerBlock);
        var blocks = Start(columns);
        IEnumerable<IDataView> Each()
        {
            using var rows = _rows.ReadRows().GetEnumerator();
            while (blocks.Read(rows, rowsPerBlock, progress: null) is { Lines.Count: > 0 } block)
            {
                yield return block;
            }
        }

        return Each();
    }

    /// <summary>Closes the file. The views that were read stay usable.</summary>
    public void Dispose() => _rows.Dispose();

    private BlockReader Start(IEnumerable<TableColumn> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        TableColumn[] wanted = [.. columns];
        if (wanted.Any(column => column is null || column.Index >= ColumnNames.Count))
        {
            throw new ArgumentOutOfRangeException(
                nameof(columns),
                $"{Name} has {Phrase.Count(ColumnNames.Count, "column")}. Give indexes below that."
            );
        }

        _isRead = _isRead
            ? throw new InvalidOperationException($"The rows of {Name} have been read. Open the file again.")
            : true;
        return new BlockReader(_rows, wanted);
    }
}
