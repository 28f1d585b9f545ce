using System.Text;
using System.Text.Json;

namespace ChoquetML.Data.Formats.JsonText;

/// <summary>Feeds a text of any length to <see cref="Utf8JsonReader"/>, and counts its lines. Values may follow one another.</summary>
/// <param name="text">The text.</param>
/// <param name="firstLine">The line at which it stands.</param>
internal sealed class JsonTokens(TextReader text, long firstLine)
{
    private const int ChunkLength = 1 << 14;
    private const int LongestQuote = 200;

    // A number too large for any type, which no writer produces.
    private const string Overflow = "9e999999";

    private static readonly JsonReaderState Outside = new(
        new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Allow }
    );

    private readonly Encoder _encoder = Encoding.UTF8.GetEncoder();
    private readonly char[] _chunk = new char[ChunkLength];
    private byte[] _buffer = [];
    private int _start;
    private int _end;
    private bool _isAllBuffered;
    private JsonReaderState _state = Outside;

    public JsonTokenType Type { get; private set; }

    /// <summary>The token as a cell or a key.</summary>
    public string Text { get; private set; } = "";

    /// <summary>The line of the token, or of the text that could not be read as one.</summary>
    public long Line { get; private set; } = firstLine;

    public long BytesRead { get; private set; }

    /// <summary>Whether <see cref="Read"/> stopped at a token longer than a row may be.</summary>
    public bool IsOverlong => !_isAllBuffered || Ahead.Length > FileLimits.RowLength;

    private bool IsInValue { get; set; }

    private Span<byte> Ahead => _buffer.AsSpan(_start.._end);

    /// <summary>Moves to the next token; false if there is no whole one.</summary>
    /// <exception cref="JsonException">The text is not JSON.</exception>
    public bool Read()
    {
        do
        {
            Fill();
            int gap = MendNextToken();
            Advance(IsInValue ? 0 : gap);
            if (!ReadToken())
            {
                return false;
            }
        } while (Type == JsonTokenType.Comment);
        return true;
    }

    /// <summary>Whether <see cref="Read"/> stopped at the end of the text, with nothing left open.</summary>
    public bool IsAtEnd() => !IsInValue && Ahead.IsEmpty;

    /// <summary>Gives up the current value, and gives the text from the fault to the end of its line.</summary>
    public string SkipLine()
    {
        Advance(MendNextToken());
        var rest = Ahead[..LineLength(Ahead)];
        Advance(rest.Length);
        _state = Outside;
        IsInValue = false;
        return Encoding.UTF8.GetString(rest[..Math.Min(rest.Length, LongestQuote)]);
    }

    private bool ReadToken()
    {
        var reader = new Utf8JsonReader(Ahead, isFinalBlock: false, _state);
        if (!reader.Read())
        {
            return false;
        }

        Type = reader.TokenType;
        Text = Type switch
        {
            JsonTokenType.String or JsonTokenType.PropertyName => StringOf(ref reader),
            JsonTokenType.Number => Encoding
                .UTF8.GetString(reader.ValueSpan)
                .Replace(Overflow, "Infinity", StringComparison.Ordinal),
            JsonTokenType.True => "true",
            JsonTokenType.False => "false",
            _ => "",
        };
        IsInValue =
            reader.CurrentDepth > 0
            || Type is JsonTokenType.StartObject or JsonTokenType.StartArray
            || (IsInValue && Type == JsonTokenType.Comment);
        _state = IsInValue ? reader.CurrentState : Outside;
        Advance((int)reader.BytesConsumed);
        return true;
    }

    private static string StringOf(ref Utf8JsonReader reader)
    {
        try
        {
            return CellText.Clean(reader.GetString()!);
        }
        catch (InvalidOperationException)
        {
            // Half of a surrogate pair, as in a text that was cut short, stays escaped.
            return Encoding.UTF8.GetString(reader.ValueSpan);
        }
    }

    // Overwrites, between two tokens, what JSON does not allow: # comments, Markdown fences, byte-order marks,
    // and Python's NaN and Infinity. Gives the distance to the token.
    private int MendNextToken()
    {
        var rest = Ahead.TrimStart(" \t\r\n,"u8);
        while (rest is [(byte)'#' or (byte)'`', ..] || rest.StartsWith("\uFEFF"u8))
        {
            rest[..(rest.StartsWith("\uFEFF"u8) ? "\uFEFF"u8.Length : LineLength(rest))].Fill((byte)' ');
            rest = rest.TrimStart(" \t\r\n,"u8);
        }

        var unsigned = rest is [(byte)'-', ..] ? rest[1..] : rest;
        if (rest.StartsWith("NaN"u8))
        {
            "\"\" "u8.CopyTo(rest);
        }
        else if (unsigned.StartsWith("Infinity"u8))
        {
            Encoding.UTF8.GetBytes(Overflow, unsigned);
        }

        return Ahead.Length - rest.Length;
    }

    private static int LineLength(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOfAny("\r\n"u8) is >= 0 and int end ? end : bytes.Length;

    private void Advance(int length)
    {
        var passed = Ahead[..length];
        if (passed.ContainsAny("\r\n"u8))
        {
            Line += passed.Count((byte)'\n') + passed.Count((byte)'\r') - passed.Count("\r\n"u8);
        }

        _start += length;
        BytesRead += length;
    }

    // With a row's length ahead, every token that is allowed is whole.
    private void Fill()
    {
        if (_isAllBuffered || Ahead.Length >= FileLimits.RowLength)
        {
            return;
        }

        Ahead.CopyTo(_buffer);
        _end -= _start;
        _start = 0;
        while (!_isAllBuffered && _end < 2 * FileLimits.RowLength)
        {
            int room = Encoding.UTF8.GetMaxByteCount(ChunkLength);
            if (_buffer.Length - _end < room)
            {
                Array.Resize(ref _buffer, (2 * _end) + room);
            }

            int read = text.Read(_chunk);
            _isAllBuffered = read == 0;

            // A line end closes a last number or comment.
            _end += _encoder.GetBytes(_isAllBuffered ? "\n" : _chunk.AsSpan(0, read), _buffer.AsSpan(_end), _isAllBuffered);
        }
    }
}
