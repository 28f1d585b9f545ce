using System.Text;
using ChoquetML.Data.Formats.Columnar;
using ChoquetML.Data.Formats.Delimited;
using ChoquetML.Data.Formats.JsonText;

namespace ChoquetML.Data.Formats;

/// <summary>Tells a file's format from its content, since extensions such as .data and .txt say nothing.</summary>
internal static class RowSources
{
    private const int MostWrappers = 2;
    private const int LongestSignature = 300;
    private const string Unpack = "Unpack it first; only gzip and zip are read directly.";
    private const string Convert = "Save the table as CSV, Parquet or xlsx.";

    public static RowSource Open(PeekedStream bytes, string name, TableOptions options, int wrappers = 0)
    {
        string start = Encoding.Latin1.GetString(bytes.Head[..Math.Min(bytes.Head.Length, LongestSignature)]);
        string? fault =
            wrappers > MostWrappers
                ? $"is packed more than the limit of {MostWrappers} times over. Unpack it first."
                : Foreign(start);
        var cancellation = options.CancellationToken;
        return start switch
        {
            _ when fault is not null => throw new TableException($"{name} {fault}"),
            ['\x1F', '\x8B', ..] => Open(Archives.Gunzip(bytes, name, cancellation), name, options, wrappers + 1),
            ['P', 'K', '\x03' or '\x05', '\x04' or '\x06', ..] => OpenZip(bytes.ToSeekable(name), name, options, wrappers),
            ['\xD0', '\xCF', '\x11', '\xE0', ..] => new WorkbookSource(bytes.ToSeekable(name), name, options),
            ['P', 'A', 'R', '1', < '\t' or > '\r' and < ' ', ..] => new ParquetSource(bytes.ToSeekable(name), name, cancellation),
            _ => OpenText(new DecodedText(bytes, name, options), name, options),
        };
    }

    private static RowSource OpenZip(Stream content, string name, TableOptions options, int wrappers)
    {
        var files = Archives.FilesIn(content, name);
        if (files.Any(file => file.Name is "workbook.xml" or "[Content_Types].xml"))
        {
            return files.Sum(file => file.Length) <= FileLimits.BufferedBytes
                ? new WorkbookSource(content, name, options)
                : throw new TableException(
                    $"{name} unpacks past the limit of {FileLimits.BufferedBytes >> 30} GB. Save it as CSV."
                );
        }

        var named = Archives.Find(files, options.Sheet);
        var table = named ?? Archives.OnlyTable(files, name);
        options.Notices.Note($"{name}: read {Phrase.Quote(table.FullName)} from the zip.");
        var inner = named is null ? options : options with { Sheet = null };
        return Open(Archives.Unzip(table, name, options.CancellationToken), name, inner, wrappers + 1);
    }

    private static RowSource OpenText(DecodedText text, string name, TableOptions options) =>
        ArffSource.Recognizes(text.Head) ? new ArffSource(text, name, options.Missing)
        : options.Separator is null && JsonSource.Recognizes(text.Head) ? new JsonSource(text, name, options)
        : options.Separator is null && LibsvmSource.Recognizes(text.Head) ? new LibsvmSource(text, name, options)
        : new DelimitedSource(text, name, options);

    // The formats that people try and that cannot be read.
    private static string? Foreign(string start)
    {
        bool Opens(string signature) =>
            start.TrimStart('\xEF', '\xBB', '\xBF', ' ', '\r', '\n').StartsWith(signature, StringComparison.OrdinalIgnoreCase);
        return start switch
        {
            ['B', 'Z', 'h', _, '1', 'A', ..] => $"is packed with bzip2. {Unpack}",
            ['\xFD', '7', 'z', ..] => $"is packed with xz. {Unpack}",
            ['(', '\xB5', '/', '\xFD', ..] => $"is packed with Zstandard. {Unpack}",
            ['7', 'z', '\xBC', '\xAF', ..] => $"is packed with 7-Zip. {Unpack}",
            _ when start.Contains("\0ustar", StringComparison.Ordinal) => $"is a tar archive. {Unpack}",
            _ when Opens("PARE") && start.Contains('\0') => "is an encrypted Parquet file. Save it without encryption.",
            _ when Opens("ARROW1\0") => $"is an Arrow or Feather file. {Convert}",
            _ when Opens("SQLite format 3\0") => $"is an SQLite database. {Convert}",
            _ when Opens("%PDF-") => $"is a PDF document. {Convert}",
            _ when Opens("<?xml") || Opens("<!doctype") || Opens("<html") => $"looks like XML or HTML. {Convert}",
            _ when Opens("version https://git-lfs.") => "is a Git LFS pointer, not the data. Run 'git lfs pull' first.",
            _ => null,
        };
    }
}
