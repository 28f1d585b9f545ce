using ChoquetML.Data.Formats.Columnar;
using ChoquetML.Data.Formats.Delimited;
using ChoquetML.Data.Formats.JsonText;

namespace ChoquetML.Data.Formats;

/// <summary>Tells a file's format from its content, since extensions such as .data and .txt say nothing.</summary>
internal sealed class RowSources(string name, Notices notices, CancellationToken cancellation)
{
    private const int MostWrappers = 2;

    public RowSource Open(Stream stream, TableOptions options) => Open(stream, options, wrappers: 0);

    private RowSource Open(Stream stream, TableOptions options, int wrappers)
    {
        if (wrappers > MostWrappers)
        {
            throw new TableException($"{name} is packed more than the limit of {MostWrappers} times over. Unpack it first.");
        }

        var bytes = new PeekedStream(stream, cancellation);
        ForeignFormats.RefuseBinary(bytes.Head, name);
        return bytes.Head switch
        {
            [0x1F, 0x8B, ..] => Open(new UnpackedStream(bytes, name), options, wrappers + 1),
            [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => OpenZip(
                bytes.ToSeekable(name),
                options,
                wrappers
            ),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => new WorkbookSource(
                bytes.ToSeekable(name),
                name,
                options.Sheet,
                notices,
                cancellation
            ),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)'\t' or > (byte)'\r' and < (byte)' ', ..] => OpenParquet(
                bytes.ToSeekable(name)
            ),
            _ => OpenText(bytes, options),
        };
    }

    private ParquetSource OpenParquet(Stream content)
    {
        var source = new ParquetSource(content, name, cancellation);
        NestedValues.Tell(notices, name, source.Lists, source.LeftOut);
        return source;
    }

    private RowSource OpenZip(Stream content, TableOptions options, int wrappers)
    {
        var zip = new ZipContents(content, name);
        if (zip.IsWorkbook)
        {
            zip.RefuseHugeWorkbook();
            return new WorkbookSource(content, name, options.Sheet, notices, cancellation);
        }

        var named = options.Sheet is null ? null : zip.Find(options.Sheet);
        var file = named ?? zip.OnlyTable();
        notices.Note($"{name}: read {Phrase.Quote(file.FullName)} from the zip.");
        return Open(zip.Open(file), named is null ? options : options with { Sheet = null }, wrappers + 1);
    }

    private RowSource OpenText(PeekedStream bytes, TableOptions options)
    {
        var text = DecodedText.Open(bytes, name, options.Encoding, notices);
        ForeignFormats.RefuseMarkup(text.Head, name);
        bool mayGuess = options.Separator is null;
        return ArffSource.Recognizes(text.Head) ? new ArffSource(text, name, options.Missing)
            : mayGuess && JsonSource.Recognizes(text.Head, options.SkipLines)
                ? new JsonSource(Rereadable(bytes, text), name, options, notices)
            : mayGuess && LibsvmSource.Recognizes(text.Head, options.SkipLines)
                ? new LibsvmSource(Rereadable(bytes, text), name, options, notices)
            : new DelimitedSource(text, name, options, notices);
    }

    private Func<TextReader> Rereadable(PeekedStream bytes, DecodedText text)
    {
        var content = bytes.ToSeekable(name);
        return () =>
        {
            content.Position = 0;
            return text.ReaderOf(new PeekedStream(content, cancellation));
        };
    }
}
