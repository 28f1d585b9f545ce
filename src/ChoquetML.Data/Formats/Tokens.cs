using System.Text;

namespace ChoquetML.Data.Formats;

/// <summary>Splits the lines that a CSV parser cannot: ARFF, columns aligned by spaces, and quotes escaped by a backslash.</summary>
/// <param name="quotes">The marks that may stand around a token.</param>
/// <param name="hasJavaEscapes">Whether \n, \r and \t in quotes stand for a line break and a tab.</param>
internal sealed class Tokens(string quotes, bool hasJavaEscapes = false)
{
    /// <summary>The separator that stands for runs of spaces and tabs.</summary>
    public const char Blanks = ' ';
    public const string AnyQuote = "\"'";

    public string[] Split(string line, char separator) => [.. ReadAll(line, separator).Select(token => token.Text)];

    public List<Token> ReadAll(string line, char separator)
    {
        var tokens = new List<Token>();
        string stops = separator == Blanks ? " \t" : $"{separator}";
        for (int place = 0; place <= line.Length; place++)
        {
            tokens.Add(Read(line, ref place, stops));
        }

        return separator == Blanks ? tokens.FindAll(token => token.IsQuoted || token.Text.Length > 0) : tokens;
    }

    /// <summary>Reads a quoted token or a bare one, and moves to the stop after it or to the end of the line.</summary>
    public Token Read(string line, ref int place, string stops)
    {
        place = SkipPadding(line, place, stops);
        if (place < line.Length && quotes.Contains(line[place]) && ReadQuoted(line, ref place, stops) is { } quoted)
        {
            return new(CellText.Clean(quoted), IsQuoted: true);
        }

        int start = place;
        int length = line.AsSpan(start).IndexOfAny(stops);
        place = length < 0 ? line.Length : start + length;
        return new(CellText.Clean(line[start..place]), IsQuoted: false);
    }

    private static int SkipPadding(string line, int place, string stops)
    {
        while (place < line.Length && line[place] is ' ' or '\t' && !stops.Contains(line[place]))
        {
            place++;
        }

        return place;
    }

    // A quote that is not closed at the end of a token is an ordinary character, as in 'tis.
    private string? ReadQuoted(string line, ref int place, string stops)
    {
        char quote = line[place];
        var text = new StringBuilder();
        for (int i = place + 1; i < line.Length; i++)
        {
            char next = i + 1 < line.Length ? line[i + 1] : ' ';
            bool isEscape =
                line[i] == '\\' && (next is '\\' or '\'' or '"' or '%' || (hasJavaEscapes && next is 'n' or 'r' or 't'));
            if (isEscape || (line[i] == quote && next == quote))
            {
                text.Append("nrt".IndexOf(next) is >= 0 and int control ? "\n\r\t"[control] : next);
                i++;
            }
            else if (line[i] != quote)
            {
                text.Append(line[i]);
            }
            else
            {
                int end = SkipPadding(line, i + 1, stops);
                bool endsToken = end == line.Length || stops.Contains(line[end]);
                place = endsToken ? end : place;
                return endsToken ? text.ToString() : null;
            }
        }

        return null;
    }
}

/// <summary>A piece of a line, without its quotes.</summary>
internal readonly record struct Token(string Text, bool IsQuoted);
