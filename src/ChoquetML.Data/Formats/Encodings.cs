using System.Text;

namespace ChoquetML.Data.Formats;

/// <summary>Finds text encodings, the legacy code pages among them.</summary>
internal static class Encodings
{
    static Encodings()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Western = Encoding.GetEncoding(1252);
    }

    public static Encoding Western { get; }

    /// <summary>The encoding shown by a byte-order mark, or by the zero bytes of unmarked UTF-16.</summary>
    public static Encoding? Marked(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ when IsMostlyZero(head, 1) && IsSeldomZero(head, 0) => Encoding.Unicode,
            _ when IsMostlyZero(head, 0) && IsSeldomZero(head, 1) => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static bool IsMostlyZero(ReadOnlySpan<byte> head, int parity) => ZeroShare(head, parity) > 0.5;

    private static bool IsSeldomZero(ReadOnlySpan<byte> head, int parity) => ZeroShare(head, parity) < 0.05;

    private static double ZeroShare(ReadOnlySpan<byte> head, int parity)
    {
        int pairs = Math.Min(head.Length / 2, 2048),
            zeros = 0;
        for (int pair = 0; pair < pairs; pair++)
        {
            zeros += head[(2 * pair) + parity] == 0 ? 1 : 0;
        }

        return zeros / (double)Math.Max(pairs, 1);
    }
}
