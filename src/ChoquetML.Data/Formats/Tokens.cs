using System.Text;

namespace ChoquetML.Data.Formats;

/// <summary>Splits the lines that a CSV parser cannot: ARFF, columns aligned by spaces, and CSV with stray quotes.</summary>
internal static class Tokens
{
    public const string Blanks = " \t";
    public const string AnyQuote = "\"'";

    /// <summary>Splits at runs of spaces and tabs.</summary>
    public static string[] SplitAtBlanks(string line, string quotes = AnyQuote) =>
        Array.ConvertAll(ReadAll(line, Separators.Blanks, quotes), token => token.Text);

    public static string[] SplitAt(string line, char separator, string quotes = AnyQuote) =>
        Array.ConvertAll(ReadAll(line, separator, quotes), token => token.Text);

    public static Token[] ReadAll(string line, char separator, string quotes = AnyQuote)
    {
        var tokens = new List<Token>();
        if (separator == Separators.Blanks)
        {
            for (int place = SkipBlanks(line, 0); place < line.Length; place = SkipBlanks(line, place))
            {
                tokens.Add(Read(line, ref place, Blanks, quotes));
            }

            return [.. tokens];
        }

        string stop = separator.ToString();
        for (int place = 0; place <= line.Length; place++)
        {
            tokens.Add(Read(line, ref place, stop, quotes));
        }

        return [.. tokens];
    }

    /// <summary>Reads a quoted token or a bare one, and moves to the stop after it or to the end of the line.</summary>
    public static Token Read(string line, ref int place, string stops, string quotes = AnyQuote)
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

    public static int SkipBlanks(string line, int place) => SkipPadding(line, place, "");

    private static int SkipPadding(string line, int place, string stops)
    {
        while (place < line.Length && line[place] is ' ' or '\t' && !stops.Contains(line[place]))
        {
            place++;
        }

        return place;
    }

    // A quote that is not closed at the end of a token is an ordinary character, as in 'tis.
    private static string? ReadQuoted(string line, ref int place, string stops)
    {
        char quote = line[place];
        var text = new StringBuilder();
        for (int i = place + 1; i < line.Length; i++)
        {
            char next = i + 1 < line.Length ? line[i + 1] : ' ';
            if ((line[i] == '\\' && next is '\\' or '\'' or '"' or '%') || (line[i] == quote && next == quote))
            {
                text.Append(next);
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
