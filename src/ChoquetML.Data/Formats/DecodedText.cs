using System.Text;
using System.Text.RegularExpressions;

namespace ChoquetML.Data.Formats;

/// <summary>A file's characters.</summary>
/// <param name="Bytes">The file.</param>
/// <param name="Encoding">How its bytes stand for characters.</param>
/// <param name="Head">The start of the text, in whole lines where it has any.</param>
/// <param name="EncodingName">The encoding, for messages.</param>
internal sealed partial record DecodedText(Stream Bytes, Encoding Encoding, string Head, string EncodingName)
{
    private static readonly string EncodingAdvice =
        $"pass {FileAdvice.Encoding} with the file's code page, such as windows-1250, windows-1251, shift_jis or gbk";

    public static DecodedText Open(PeekedStream bytes, string name, Encoding? given, Notices notices)
    {
        var encoding = given ?? Encodings.Marked(bytes.Head) ?? Encoding.UTF8;
        string head = WholeLines(encoding.GetString(bytes.Head).TrimStart('\uFEFF'), bytes.HeadIsAll);
        if (head.Count(c => c is < '\t' or (> '\r' and < '\u001A')) > 2 + (head.Length / 50))
        {
            throw new TableException(
                $"{name} is not a text file, a workbook or Parquet. Save the table as CSV, Parquet or xlsx; if it is text, check {FileAdvice.Encoding}."
            );
        }

        string encodingName = encoding.WebName.ToUpperInvariant();
        if (given is null && encoding.CodePage == Encoding.UTF8.CodePage)
        {
            bool warned = head.Contains('\uFFFD') && WarnOfLegacyText(bytes, name, notices);
            encodingName = warned ? "Windows-1252" : encodingName;
            head = warned ? WholeLines(LenientUtf8(() => { }).GetString(bytes.Head).TrimStart('\uFEFF'), bytes.HeadIsAll) : head;
            encoding = LenientUtf8(() =>
            {
                if (!warned)
                {
                    warned = true;
                    notices.Warn(
                        $"{name} has bytes that are not UTF-8; they were read as Windows-1252. If that is wrong, {EncodingAdvice}."
                    );
                }
            });
        }
        else if (given is not null && head.IndexOf('\uFFFD') is >= 0 and int bad)
        {
            notices.Warn(
                $"{name}, line {LineAt(head, bad)}: some bytes are not valid {encodingName}. Check {FileAdvice.Encoding}.",
                LineAt(head, bad)
            );
        }

        return new(bytes, encoding, head, encodingName);
    }

    /// <summary>Reads the whole text, once.</summary>
    public TextReader OpenReader() => ReaderOf(Bytes);

    public TextReader ReaderOf(Stream bytes) =>
        new StreamReader(bytes, Encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16);

    private static Encoding LenientUtf8(Action used) =>
        Encoding.GetEncoding(Encoding.UTF8.CodePage, EncoderFallback.ReplacementFallback, new WesternFallback(used));

    private static bool WarnOfLegacyText(PeekedStream bytes, string name, Notices notices)
    {
        var head = bytes.Head;
        if (
            System.Text.Unicode.Utf8.ToUtf16(
                head,
                new char[head.Length],
                out int valid,
                out _,
                replaceInvalidSequences: false,
                isFinalBlock: false
            ) != System.Buffers.OperationStatus.InvalidData
        )
        {
            return false;
        }

        string text = LenientUtf8(() => { }).GetString(head);
        int place = Encoding.UTF8.GetCharCount(head[..valid]);
        int start = text.AsSpan(0, place).LastIndexOfAny(",;\t\r\n") + 1,
            length = text.AsSpan(place).IndexOfAny(",;\t\r\n");
        string example = Phrase.Quote(text[start..(length < 0 ? text.Length : place + length)]);
        string where = $"{name}, line {LineAt(text, place)}";

        // Western languages scatter their accents; other scripts fill whole words with high bytes.
        string western = Encodings.Western.GetString(head);
        if (ForeignRun().Matches(western).Sum(run => run.Length) * 2 > western.Count(c => !char.IsAscii(c)))
        {
            throw new TableException(
                $"{where}: the text is not UTF-8, and as Windows-1252 it would read {example}. Save it as UTF-8, or {EncodingAdvice}."
            );
        }

        notices.Warn(
            $"{where}: the text is not UTF-8, so it was read as Windows-1252: {example}. If that is wrong, {EncodingAdvice}."
        );
        return true;
    }

    private static int LineAt(string text, int place) => LineEnd().Count(text.AsSpan(0, place)) + 1;

    private static string WholeLines(string head, bool isAll) =>
        isAll || head.AsSpan().LastIndexOfAny('\r', '\n') is not (>= 0 and int end) ? head : head[..end];

    [GeneratedRegex(@"[^\x00-\x7F]{3,}|(?:[^\x00-\x7F][@-~]){3,}")]
    private static partial Regex ForeignRun();

    [GeneratedRegex(@"\r\n?|\n")]
    private static partial Regex LineEnd();
}
