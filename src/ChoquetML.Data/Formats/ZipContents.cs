using System.IO.Compression;

namespace ChoquetML.Data.Formats;

/// <summary>The files in a zip, which is either an Excel workbook or a wrapper around a table.</summary>
internal sealed class ZipContents
{
    private readonly string _name;
    private readonly long _packedBytes;
    private readonly ZipArchiveEntry[] _files;

    public ZipContents(Stream content, string name)
    {
        _name = name;
        _packedBytes = content.Length;
        _files = Guarded(() =>
            new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true)
                .Entries.Where(entry => entry.Name.Length > 0 && !TableFileNames.IsHidden(entry.Name))
                .ToArray()
        );
    }

    public bool IsWorkbook => Has("xl/workbook.xml") || Has("xl/workbook.bin") || Has("[Content_Types].xml");

    public void RefuseHugeWorkbook()
    {
        double unpackedBytes = _files.Sum(file => (double)file.Length);
        UnpackedStream.RefuseBomb(_name, _packedBytes, unpackedBytes);
        if (unpackedBytes > FileLimits.BufferedBytes)
        {
            throw new TableException(
                $"{_name} unpacks to more than the limit of {FileLimits.BufferedBytes >> 30} GB for a workbook. Save it as CSV."
            );
        }
    }

    /// <summary>The file with a name, which may leave out its folder or its extension, or null.</summary>
    public ZipArchiveEntry? Find(string wanted)
    {
        Func<ZipArchiveEntry, string>[] spellings =
        [
            file => file.FullName,
            file => file.Name,
            file => Path.GetFileNameWithoutExtension(file.Name),
        ];
        var matches = spellings.Select(spell =>
            Array.FindAll(_files, file => spell(file).Equals(wanted, StringComparison.OrdinalIgnoreCase))
        );
        return matches.FirstOrDefault(match => match.Length == 1)?[0];
    }

    public ZipArchiveEntry OnlyTable()
    {
        if (Has("content.xml") && Has("mimetype"))
        {
            throw new TableException($"{_name} is an OpenDocument file. Save the sheet as xlsx or CSV.");
        }

        if (Array.Exists(_files, file => file.FullName.StartsWith("TransformerChain", StringComparison.Ordinal)))
        {
            throw new TableException($"{_name} is a model, not a table. Check the order of the arguments.");
        }

        var tables = Array.FindAll(_files, file => TableFileNames.IsTable(file.Name, () => Open(file)));
        tables = tables.Length > 0 ? tables : Array.FindAll(_files, file => !TableFileNames.IsDocument(file.Name));
        return tables switch
        {
            [var only] => only,
            [] => throw new TableException($"{_name} is a zip file without a table in it."),
            _ => throw new TableException(
                $"{_name} holds several files that could be the table: {Phrase.QuoteAll(tables.Select(file => file.FullName))}. Pass {FileAdvice.Sheet} with the name of one."
            ),
        };
    }

    public Stream Open(ZipArchiveEntry file)
    {
        if (file.IsEncrypted)
        {
            throw new TableException($"{_name} has a password. Unpack it first.");
        }

        UnpackedStream.RefuseBomb(_name, Math.Min(file.CompressedLength, _packedBytes), file.Length);
        return file.Length <= FileLimits.FileBytes
            ? Guarded(() => new UnpackedStream(file, _name))
            : throw new TableException(
                $"{_name} unpacks to more than the limit of {FileLimits.FileBytes >> 30} GB. Use a sample of its rows."
            );
    }

    private bool Has(string path) =>
        Array.Exists(_files, file => file.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase));

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw new TableException(
                $"{_name} cannot be read as a zip file or a workbook: it is damaged, cut short or packed in a rare way. Copy it again, or unpack it first.",
                error
            );
        }
    }
}
