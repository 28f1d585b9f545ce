namespace ChoquetML.Data.Formats;

/// <summary>Names the formats that people try and that cannot be read.</summary>
internal static class ForeignFormats
{
    private const string Unpack = "Unpack it first; only gzip and zip are read directly.";
    private const string Convert = "Save the table as CSV, Parquet or xlsx.";
    private const int TarMarkPlace = 257;

    private static readonly string[] MarkupOpenings = ["<?xml", "<!doctype", "<html"];

    public static void RefuseBinary(ReadOnlySpan<byte> head, string name)
    {
        string? fault = head switch
        {
            [(byte)'B', (byte)'Z', (byte)'h', _, 0x31, 0x41, ..] => $"is packed with bzip2. {Unpack}",
            [0xFD, (byte)'7', (byte)'z', ..] => $"is packed with xz. {Unpack}",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => $"is packed with Zstandard. {Unpack}",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => $"is packed with 7-Zip. {Unpack}",
            _ when head.Length > TarMarkPlace && head[TarMarkPlace - 1] == 0 && head[TarMarkPlace..].StartsWith("ustar"u8) =>
                $"is a tar archive. {Unpack}",
            [(byte)'P', (byte)'A', (byte)'R', (byte)'E', ..] when head.Contains((byte)0) =>
                "is an encrypted Parquet file. Save it without encryption.",
            _ when head.StartsWith("ARROW1\0"u8) => $"is an Arrow or Feather file. {Convert}",
            _ when head.StartsWith("SQLite format 3\0"u8) => $"is an SQLite database. {Convert}",
            _ when head.StartsWith("%PDF-"u8) => $"is a PDF document. {Convert}",
            _ => null,
        };
        if (fault is not null)
        {
            throw new TableException($"{name} {fault}");
        }
    }

    public static void RefuseMarkup(string head, string name)
    {
        if (
            Array.Exists(MarkupOpenings, opening =>
                head.AsSpan().TrimStart().StartsWith(opening, StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            throw new TableException($"{name} looks like XML or HTML. {Convert}");
        }

        if (head.StartsWith("version https://git-lfs.", StringComparison.Ordinal))
        {
            throw new TableException($"{name} is a Git LFS pointer, not the data. Run 'git lfs pull' first.");
        }
    }
}
