using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace ChoquetML.Data.Formats;

/// <summary>A text file, from after the lines to skip. A byte that its encoding lacks is a <see cref="DecoderFallbackException"/>.</summary>
internal sealed class DecodedText
{
    private const int HeadLines = 1000;
    private const int BytesJudged = 1 << 16;
    private const int BufferLength = 1 << 16;
    private readonly PeekedStream _bytes;
    private readonly string _name;
    private readonly TableOptions _options;
    private readonly Encoding _encoding;
    private Stream? _seekable;

    static DecodedText() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public DecodedText(PeekedStream bytes, string name, TableOptions options)
    {
        (_bytes, _name, _options) = (bytes, name, options);

        // The head may stop within a character.
        var whole = bytes.Head[..(bytes.Head.LastIndexOfAnyInRange<byte>(0, 0x7F) + 1)];
        var encoding = options.Encoding ?? (Utf8.IsValid(whole) ? Encoding.UTF8 : Detect(whole)) ?? Encoding.UTF8;
        string head = encoding.GetString(bytes.Head).TrimStart('\uFEFF');
        if (head.Count(c => c is < '\t' or (> '\r' and < '\u001A')) > 2 + (head.Length / 50))
        {
            throw new TableException($"{name} is not a text file, xlsx or Parquet. If it is text, pass {FileAdvice.Encoding}.");
        }

        _encoding = Encoding.GetEncoding(encoding.CodePage, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        Head = [.. LinesOf(new StringReader(head)).Skip(options.SkipLines).Take(HeadLines)];
        if (options.Encoding is null && !EncodingName.StartsWith("UTF", StringComparison.Ordinal))
        {
            string example = Phrase.Quote(head.Split(',', ';', '\t', '\r', '\n').First(cell => !Ascii.IsValid(cell)));
            options.Notices.Warn(
                $"{name} is not UTF-8, so it was read as {EncodingName}: {example}. If that is wrong, pass {FileAdvice.Encoding}."
            );
        }
    }

    /// <summary>The first lines.</summary>
    public string[] Head { get; }

    public string EncodingName => _encoding.WebName.ToUpperInvariant();

    /// <summary>The text, which unless it is to be read again is not held in memory even from a pipe.</summary>
    public TextReader Open(bool willReadAgain = false)
    {
        _seekable ??= willReadAgain ? _bytes.ToSeekable(_name) : null;
        _seekable?.Position = 0;
        var bytes = _seekable is null ? _bytes : new PeekedStream(_seekable, _options.CancellationToken);
        var reader = new StreamReader(bytes, _encoding, detectEncodingFromByteOrderMarks: false, BufferLength);
        _ = LinesOf(reader).Take(_options.SkipLines).Count();
        return reader;
    }

    public string ReadToEnd()
    {
        _bytes.Limit(FileLimits.JsonDocumentBytes, _name, "JSON. Save it as JSON Lines");
        return Open().ReadToEnd();
    }

    public IEnumerable<(long Line, string Text)> ReadLines(bool willReadAgain = false) =>
        LinesOf(Open(willReadAgain)).Select((text, line) => (_options.SkipLines + line + 1L, text.TrimStart('\uFEFF').Trim()));

    private static IEnumerable<string> LinesOf(TextReader reader)
    {
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    // The detector knows prose: it takes a sign before a digit, as in £5, for Chinese, and names for code pages that no spreadsheet writes.
    private static Encoding? Detect(ReadOnlySpan<byte> head)
    {
        byte[] prose =
        [
            .. head[head.IndexOfAnyExceptInRange<byte>(0, 0x7F)..]
                .ToArray()
                .Where(each => !char.IsAsciiDigit((char)each))
                .Take(BytesJudged),
        ];
        return CharsetDetector.DetectFromBytes(prose).Details?.Select(guess => guess.Encoding).FirstOrDefault(IsOfWindows);
    }

    private static bool IsOfWindows(Encoding? encoding) =>
        encoding is { IsSingleByte: false } or { CodePage: 874 or (>= 1250 and <= 1258) or 28591 };
}
