using System.IO.Compression;
using System.IO.Hashing;

namespace ChoquetML.Data.Formats;

/// <summary>Opens gzip and zip files. Damage is an <see cref="InvalidDataException"/>, and growth that no real table shows is refused.</summary>
internal static class Archives
{
    public static PeekedStream Gunzip(PeekedStream packed, string name, CancellationToken cancellation)
    {
        // GZipStream takes a file that is cut short for a shorter one. It stops at a stray byte after a whole file.
        packed.AddsStrayByte = true;
        packed.Check += bytes => RequireWhole(bytes.Count > 0);
        var unpacked = new PeekedStream(new GZipStream(packed, CompressionMode.Decompress), cancellation);
        unpacked.Check += _ => RefuseBomb(name, packed.Count, unpacked.Count);
        return unpacked;
    }

    public static PeekedStream Unzip(ZipArchiveEntry file, string name, CancellationToken cancellation)
    {
        // ZipArchive does not compare the checksum.
        var checksum = new Crc32();
        var content = file.IsEncrypted ? throw new TableException($"{name} has a password. Unpack it first.") : file.Open();
        var unpacked = new PeekedStream(content, cancellation);
        unpacked.Check += bytes => checksum.Append(bytes);
        unpacked.Check += bytes => RequireWhole(bytes.Count > 0 || checksum.GetCurrentHashAsUInt32() == file.Crc32);
        return unpacked;
    }

    /// <summary>The files of a zip. None unpacks to more than the size that it declares.</summary>
    public static ZipArchiveEntry[] FilesIn(Stream content, string name)
    {
        var entries = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true).Entries;
        RefuseBomb(name, content.Length, entries.Sum(file => (double)file.Length));
        return [.. entries.Where(file => file.Name.Length > 0 && !TableFileNames.IsHidden(file.Name))];
    }

    /// <summary>The file with a name, which may leave out its folder or its extension, or null.</summary>
    public static ZipArchiveEntry? Find(ZipArchiveEntry[] files, string? wanted)
    {
        bool Is(string spelling) => spelling.Equals(wanted, StringComparison.OrdinalIgnoreCase);
        var alike = Array.FindAll(files, file => Is(file.Name) || Is(Path.GetFileNameWithoutExtension(file.Name)));
        return Array.Find(files, file => Is(file.FullName)) ?? (alike is [var only] ? only : null);
    }

    public static ZipArchiveEntry OnlyTable(ZipArchiveEntry[] files, string name)
    {
        var tables = Array.FindAll(files, file => TableFileNames.IsTable(file.Name, file.Open));
        tables = tables.Length > 0 ? tables : Array.FindAll(files, file => !TableFileNames.IsDocument(file.Name));
        string? fault =
            Find(files, "mimetype") is not null ? "is an OpenDocument file. Save the sheet as xlsx or CSV."
            : files.Any(file => file.FullName.StartsWith("TransformerChain", StringComparison.Ordinal))
                ? "is a model, not a table. Check the order of the arguments."
            : tables.Length == 0 ? "is a zip file without a table in it."
            : tables.Length > 1
                ? $"holds several files that could be the table: {Phrase.QuoteAll(tables.Select(file => file.FullName))}. Pass {FileAdvice.Sheet} with the name of one."
            : null;
        return fault is null ? tables[0] : throw new TableException($"{name} {fault}");
    }

    private static void RequireWhole(bool isWhole)
    {
        if (!isWhole)
        {
            throw new InvalidDataException("The packed data is damaged.");
        }
    }

    private static void RefuseBomb(string name, double packedBytes, double unpackedBytes)
    {
        if (unpackedBytes > Math.Max(FileLimits.BytesAtAnyRatio, packedBytes * FileLimits.PackingRatio))
        {
            throw new TableException($"{name} passes the limit of {FileLimits.PackingRatio} times its size. Unpack it first.");
        }
    }
}
