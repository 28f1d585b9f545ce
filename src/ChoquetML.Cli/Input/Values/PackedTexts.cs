using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace ChoquetML.Cli.Input.Values;

/// <summary>A sequence of texts in fewer bytes than a file takes for them.</summary>
/// <remarks>
/// An entry's first byte says what follows: so many bytes of UTF-8; from <see cref="Packed"/> on, so many characters of a number,
/// two to a byte; or for <see cref="Shared"/>, a place in a list of texts.
/// </remarks>
internal sealed class PackedTexts
{
    /// <summary>The most characters that the different long texts may have together.</summary>
    public const int SharedCharacters = 1 << 24;

    private const int LongestInline = 64;
    private const int MostBytesPerCharacter = 3;
    private const int LargestEntry = 1 + (LongestInline * MostBytesPerCharacter);
    private const int LargestChunk = 1 << 18;
    private const int MostSharedWords = 1024;
    private const byte Packed = LargestEntry;
    private const byte Shared = byte.MaxValue;
    private const int LongestPacked = Shared - Packed - 1;
    private const string Alphabet = "0123456789.,-+eE";
    private const int BitsPerCharacter = 4;
    private const int CharacterMask = (1 << BitsPerCharacter) - 1;

    private static readonly int[] CodeOf = [.. Enumerable.Range(0, 'e' + 1).Select(c => Alphabet.IndexOf((char)c))];

    private readonly List<ReadOnlyMemory<byte>> fullChunks = [];
    private readonly Dictionary<string, int> placeOf = [];
    private readonly List<string> shared = [];
    private byte[] chunk = [];
    private int used;
    private long sharedCharacters;

    /// <summary>Whether the long texts passed their limit; the later new ones were then cut short.</summary>
    public bool IsCutShort => sharedCharacters > SharedCharacters;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(string text)
    {
        if (chunk.Length - used < LargestEntry)
        {
            fullChunks.Add(chunk.AsMemory(0, used));
            chunk = new byte[Math.Clamp(2 * chunk.Length, 2 * LargestEntry, LargestChunk)];
            used = 0;
        }

        var entry = chunk.AsSpan(used);
        if (TryPack(text, entry[1..]))
        {
            entry[0] = (byte)(Packed + text.Length);
        }
        else if (SharedPlace(text) is { } place)
        {
            entry[0] = Shared;
            MemoryMarshal.Write(entry[1..], place);
        }
        else
        {
            entry[0] = (byte)Encoding.UTF8.GetBytes(text.AsSpan(0, Math.Min(text.Length, LongestInline)), entry[1..]);
        }

        used += 1 + BytesAfter(entry[0]);
    }

    public Enumerator GetEnumerator() => new(this);

    private static int BytesAfter(byte first) =>
        first == Shared ? sizeof(int)
        : first >= Packed ? (first - Packed + 1) / 2
        : first;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryPack(string text, Span<byte> bytes)
    {
        if (text.Length > LongestPacked)
        {
            return false;
        }

        int[] codeOf = CodeOf;
        for (int i = 0; i < text.Length; i++)
        {
            int code = text[i] < codeOf.Length ? codeOf[text[i]] : -1;
            if (code < 0)
            {
                return false;
            }

            bytes[i / 2] = (byte)(i % 2 == 0 ? code : bytes[i / 2] | (code << BitsPerCharacter));
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ReadOnlySpan<char> Unpack(ReadOnlySpan<byte> bytes, Span<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            text[i] = Alphabet[(bytes[i / 2] >> (i % 2 * BitsPerCharacter)) & CharacterMask];
        }

        return text;
    }

    private int? SharedPlace(string text)
    {
        bool isLong = text.Length > LongestInline;
        if (!isLong && !(text.Length > sizeof(int) && char.IsLetter(text[0])))
        {
            return null;
        }

        if (placeOf.TryGetValue(text, out int place))
        {
            return place;
        }

        if (isLong ? IsCutShort : shared.Count >= MostSharedWords)
        {
            return null;
        }

        sharedCharacters += text.Length;
        placeOf.Add(text, shared.Count);
        shared.Add(text);
        return shared.Count - 1;
    }

    /// <summary>Gives each text in turn; it lasts until the next step.</summary>
    public ref struct Enumerator(PackedTexts texts)
    {
        private readonly char[] buffer = new char[LongestInline];
        private ReadOnlySpan<byte> rest;
        private int nextChunk;

        public ReadOnlySpan<char> Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool MoveNext()
        {
            for (; rest.IsEmpty && nextChunk <= texts.fullChunks.Count; nextChunk++)
            {
                rest = nextChunk < texts.fullChunks.Count ? texts.fullChunks[nextChunk].Span : texts.chunk.AsSpan(0, texts.used);
            }

            if (rest.IsEmpty)
            {
                return false;
            }

            var content = rest.Slice(1, BytesAfter(rest[0]));
            Current = rest[0] switch
            {
                Shared => texts.shared[MemoryMarshal.Read<int>(content)],
                >= Packed => Unpack(content, buffer.AsSpan(0, rest[0] - Packed)),
                _ => buffer.AsSpan(0, Encoding.UTF8.GetChars(content, buffer)),
            };
            rest = rest[(1 + content.Length)..];
            return true;
        }
    }
}
