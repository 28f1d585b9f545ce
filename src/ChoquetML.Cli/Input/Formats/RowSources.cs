using System.IO.Compression;
using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>Tells a file's format from its content, since extensions such as .data and .txt say nothing.</summary>
internal static partial class RowSources
{
    public static RowSource Open(
        Stream stream,
        string name,
        ReadOptions options,
        INotices notices,
        CancellationToken cancellation
    )
    {
        var bytes = new PeekedStream(stream, cancellation);
        if (bytes.Head is [0x1F, 0x8B, ..])
        {
            bytes = new PeekedStream(new GZipStream(bytes, CompressionMode.Decompress), cancellation);
        }

        if (bytes.Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            return new WorkbookSource(bytes, name, options.Sheet, notices, cancellation);
        }

        var text = DecodedText.Open(bytes, name, options.Encoding, notices);
        if (OtherFormat().IsMatch(text.Head))
        {
            throw new BadDataException($"{name} looks like JSON, XML or HTML. Save the table as CSV, ARFF or xlsx.");
        }

        return ArffSource.Recognizes(text.Head) ? new ArffSource(text, name) : new DelimitedSource(text, name, options);
    }

    [GeneratedRegex("""\A\s*(?:\{\s*"|\[\s*[\[{]|<\?xml|<!doctype|<html)""", RegexOptions.IgnoreCase)]
    private static partial Regex OtherFormat();
}
