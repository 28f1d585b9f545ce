using ChoquetML.Data.Formats.Columnar;
using ChoquetML.Data.Rows;
using ChoquetML.Data.Tables;
using ChoquetML.Views;
using Microsoft.ML;

namespace ChoquetML;

/// <summary>
/// An open file whose header has been found. Use it instead of <c>LoadTable</c> to read a stream,
/// or to go through a long file in blocks. Its rows can be read once.
/// </summary>
public sealed class TableReader : IDisposable
{
    private const int RowsPerReport = 4096;

    private readonly RowReader _rows;
    private bool _isRead;

    private TableReader(RowReader rows) => _rows = rows;

    /// <summary>The file's name in messages.</summary>
    public string Name => _rows.Name;

    /// <summary>A distinct name for each column.</summary>
    public IReadOnlyList<string> ColumnNames => _rows.Names;

    /// <summary>How much of the file has been read, from 0 to 1; 0 if its size is not known.</summary>
    public double ShareRead => _rows.ShareRead;

    /// <summary>The column that the header marks as the one to predict, if it does.</summary>
    internal int? DeclaredLabel => _rows.Source.Declared?.Output;

    /// <summary>The columns that the header marks as no features.</summary>
    internal IReadOnlyList<int> DeclaredUnused => _rows.Source.Declared?.Unused ?? [];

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
    internal static IReadOnlyList<string> FindTables(string path, Action<TableNotice>? onNotice = null)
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
            string leftOut = Phrase.QuoteAll(files[false].Select(file => Path.GetFileName(file)));
            new Notices(onNotice).Note($"{path}: left out {leftOut}. Name a file itself to include it.");
        }

        return files[true].Any()
            ? [.. files[true]]
            : throw new TableException(
                $"{path} has no files that end in {string.Join(", ", TableFileNames.Extensions)}. Subfolders are not searched."
            );
    }

    /// <summary>Reads all rows into memory, as <c>LoadTable</c> does.</summary>
    /// <param name="onProgress">Hears of <see cref="ShareRead"/> now and then.</param>
    public IDataView Read(Action<double>? onProgress = null) => ReadTable(onProgress);

    /// <summary>Reads the rows as they are enumerated, so a text file may have any number.</summary>
    /// <remarks>Every column is text, which a fitted <c>FeaturizeTable</c> reads as it was trained to.</remarks>
    /// <param name="rowsPerBlock">The rows of each view but the last.</param>
    public IEnumerable<IDataView> ReadBlocks(int rowsPerBlock)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rowsPerBlock);
        return ReadTables(rowsPerBlock).Where(block => block.RowCount > 0);
    }

    /// <summary>Closes the file. The views that were read stay usable.</summary>
    public void Dispose() => _rows.Dispose();

    /// <summary>The index of the column with this name, or else of the only one that differs from it in case or spacing, or -1.</summary>
    internal int FindColumn(string name) => CellText.Find(ColumnNames, CellText.Clean(name));

    internal Table ReadTable(Action<double>? onProgress = null)
    {
        int[] texts = [.. _rows.Options.TextColumns.Select(RequireTextColumn)];
        if (_rows.Size > FileLimits.FileBytes)
        {
            throw new TableException(
                $"{Name} is larger than the limit of {FileLimits.FileBytes >> 30} GB for a file held in memory. Use a sample of its rows."
            );
        }

        using var rows = Start();
        return Collect(rows, int.MaxValue, onProgress).Typed(texts);
    }

    /// <summary>The blocks of the file. There is at least one, which tells the columns of a file without rows.</summary>
    internal IEnumerable<Table> ReadTables(int rowsPerBlock = FormEvidence.Rows)
    {
        using var rows = Start();
        var first = Collect(rows, rowsPerBlock, onProgress: null).Block(first: null);
        yield return first;
        while (Collect(rows, rowsPerBlock, onProgress: null) is { RowCount: > 0 } next)
        {
            yield return next.Block(first);
        }
    }

    private int RequireTextColumn(string name) =>
        FindColumn(name) is >= 0 and int column
            ? column
            : throw ColumnErrors.Mismatch(
                $"TextColumns names {Phrase.Quote(name)}, but {Name} has only {Phrase.QuoteAll(ColumnNames)}."
            );

    private IEnumerator<RawRow> Start()
    {
        _isRead = _isRead
            ? throw new InvalidOperationException($"The rows of {Name} have been read. Open the file again.")
            : true;
        return _rows.ReadRows().GetEnumerator();
    }

    private TableBuilder Collect(IEnumerator<RawRow> rows, int mostRows, Action<double>? onProgress)
    {
        var builder = new TableBuilder(_rows);
        while (builder.RowCount < mostRows && rows.MoveNext())
        {
            builder.Add(rows.Current);
            if (builder.RowCount % RowsPerReport == 0)
            {
                onProgress?.Invoke(ShareRead);
            }
        }

        return builder;
    }
}
