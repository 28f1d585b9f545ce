using System.Text;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>Cuts a JSON array or JSON Lines into the texts of its objects, so that each is bounded and has a line.</summary>
internal sealed class JsonObjects(TextReader reader, RowSource source, int skipLines)
{
    public const string ShapeAdvice =
        "Write an array of flat objects, or one object on each line; in pandas, to_json(orient='records').";

    private const int End = -1;

    private readonly StringBuilder _text = new();
    private long _line = 1;

    /// <summary>Whether a character between objects opens a comment or a Markdown fence, which lasts to the end of its line.</summary>
    public static bool OpensComment(int character) => character is '#' or '/' or '`';

    public IEnumerable<(long Line, string Text)> Read()
    {
        SkipTo(skipLines + 1L);
        bool isInArray = false;
        for (int next = Next(); next != End; next = Next())
        {
            if (next == '{')
            {
                long start = _line;
                yield return (start, ReadObject(start));
            }
            else if (OpensComment(next))
            {
                SkipTo(_line + 1);
            }
            else if (next == (isInArray ? ']' : '['))
            {
                isInArray = !isInArray;
            }
            else if (next is not (',' or '\uFEFF') && !char.IsWhiteSpace((char)next))
            {
                throw source.Error(_line, $"expected a JSON object, but found {Wording.Quote($"{(char)next}")}. {ShapeAdvice}");
            }
        }

        if (isInArray)
        {
            throw source.Error(_line, "the JSON array is not closed. Check that the file is complete.");
        }
    }

    private string ReadObject(long start)
    {
        _text.Clear().Append('{');
        bool isInString = false;
        bool isEscaped = false;
        int depth = 1;
        while (depth > 0)
        {
            int next = Next();
            if (next == End || (isInString && next == '\n'))
            {
                throw source.Error(
                    start,
                    $"a JSON {(isInString ? "string" : "object")} is not closed. Check that the file is complete."
                );
            }

            if (_text.Length >= FileLimits.RowLength)
            {
                throw source.Error(
                    start,
                    $"the object is longer than the limit of {FileLimits.RowLength >> 20} MB for a row. {ShapeAdvice}"
                );
            }

            if (isInString)
            {
                isInString = isEscaped || next != '"';
                isEscaped = !isEscaped && next == '\\';
            }
            else if (next is 'N' or 'I')
            {
                QuoteWord((char)next);
                continue;
            }
            else
            {
                isInString = next == '"';
                depth +=
                    next == '{' ? 1
                    : next == '}' ? -1
                    : 0;
            }

            _text.Append((char)next);
        }

        return _text.ToString();
    }

    // Python writes NaN and Infinity bare, which JSON does not allow.
    private void QuoteWord(char first)
    {
        var word = new StringBuilder().Append(first);
        while (word.Length < "Infinity".Length && char.IsAsciiLetter((char)reader.Peek()))
        {
            word.Append((char)reader.Read());
        }

        if (word.Equals("Infinity") && _text[^1] == '-')
        {
            _text.Length--;
            word.Insert(0, '-');
        }

        _text.Append(
            word.ToString() switch
            {
                "NaN" => "null",
                "Infinity" or "-Infinity" => $"\"{word}\"",
                var other => other,
            }
        );
    }

    private void SkipTo(long wantedLine)
    {
        while (_line < wantedLine && reader.Peek() != End)
        {
            Next();
        }
    }

    private int Next()
    {
        int next = reader.Read();
        _line += next == '\n' || (next == '\r' && reader.Peek() != '\n') ? 1 : 0;
        return next;
    }
}
