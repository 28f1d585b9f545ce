namespace ChoquetML.Tables;

/// <summary>A sequence of texts in fewer bytes than a file takes for them.</summary>
/// <remarks>
/// An entry's first byte says what follows: so many bytes of UTF-8; from <see cref="Packed"/> on, so many characters of a number,
/// two to a byte; or for <see cref="Shared"/>, a place in a list of texts.
/// </remarks>
internal sealed class PackedTexts
{
    private const int LongestInline = 64;
    private const int MostBytesPerCharacter = 3;
    private const int LargestEntry = 1 + (LongestInline * MostBytesPerCharacter);
    private const int LargestChunk = 1 << 18;
    private const int MostSharedWords = 1024;
    private const byte Packed = LargestEntry;
    private const byte Shared = byte.MaxValue;
    private const int LongestPacked = Shared - Packed - 1;
    private const string Alphabet = "0123456789.,-+eE";
    private const int TextsPerBookmark = 16;
    private const int BitsPerCharacter = 4;
    private const int CharacterMask = (1 << BitsPerCharacter) - 1;

    private static readonly int[] CodeOf = [.. Enumerable.Range(0, 'e' + 1).Select(c => Alphabet.IndexOf((char)c))];

    private readonly List<ReadOnlyMemory<byte>> _fullChunks = [];
    private readonly Dictionary<string, int> _placeOf = [];
    private readonly List<string> _shared = [];
    private readonly List<(int Chunk, int Start)> _bookmarks = [];
    private byte[] _chunk = [];
    private int _count;
    private int _used;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(string text)
    {
        if (_chunk.Length - _used < LargestEntry)
        {
            _fullChunks.Add(_chunk.AsMemory(0, _used));
            _chunk = new byte[Math.Clamp(2 * _chunk.Length, 2 * LargestEntry, LargestChunk)];
            _used = 0;
        }

        if (_count++ % TextsPerBookmark == 0)
        {
            _bookmarks.Add((_fullChunks.Count, _used));
        }

        var entry = _chunk.AsSpan(_used);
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
            entry[0] = (byte)Encoding.UTF8.GetBytes(text, entry[1..]);
        }

        _used += 1 + BytesAfter(entry[0]);
    }

    public Enumerator GetEnumerator() => new(this);

    private ReadOnlyMemory<byte> Chunk(int place) => place < _fullChunks.Count ? _fullChunks[place] : _chunk.AsMemory(0, _used);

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

        if (_placeOf.TryGetValue(text, out int place))
        {
            return place;
        }

        if (!isLong && _shared.Count >= MostSharedWords)
        {
            return null;
        }

        _placeOf.Add(text, _shared.Count);
        _shared.Add(text);
        return _shared.Count - 1;
    }

    /// <summary>Gives each text in turn; it lasts until the next step.</summary>
    public sealed class Enumerator(PackedTexts texts)
    {
        private readonly char[] _buffer = new char[LongestInline];
        private ReadOnlyMemory<byte> _rest;
        private int _nextChunk;
        private string? _sharedText;
        private int _length;
        private int _place = -1;

        public ReadOnlySpan<char> Current => _sharedText is null ? _buffer.AsSpan(0, _length) : _sharedText.AsSpan();

        /// <summary>Steps to any text. The next one is the quickest.</summary>
        public ReadOnlyMemory<char> At(int place)
        {
            if (place < _place || place > _place + TextsPerBookmark)
            {
                var (chunk, start) = texts._bookmarks[place / TextsPerBookmark];
                _rest = texts.Chunk(chunk)[start..];
                _nextChunk = chunk + 1;
                _place = place - (place % TextsPerBookmark) - 1;
            }

            while (_place < place)
            {
                MoveNext();
            }

            return _sharedText?.AsMemory() ?? _buffer.AsMemory(0, _length);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool MoveNext()
        {
            _place++;
            for (; _rest.IsEmpty && _nextChunk <= texts._fullChunks.Count; _nextChunk++)
            {
                _rest = texts.Chunk(_nextChunk);
            }

            if (_rest.IsEmpty)
            {
                return false;
            }

            var entry = _rest.Span;
            var content = entry.Slice(1, BytesAfter(entry[0]));
            _sharedText = entry[0] == Shared ? texts._shared[MemoryMarshal.Read<int>(content)] : null;
            _length = entry[0] switch
            {
                Shared => 0,
                >= Packed => Unpack(content, _buffer.AsSpan(0, entry[0] - Packed)).Length,
                _ => Encoding.UTF8.GetChars(content, _buffer),
            };
            _rest = _rest[(1 + content.Length)..];
            return true;
        }
    }
}
