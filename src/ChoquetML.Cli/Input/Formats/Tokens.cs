using System.Text;

namespace ChoquetML.Cli.Input.Formats;

/// <summary>Splits lines of the formats that a CSV parser cannot: ARFF, and columns aligned by spaces.</summary>
internal static class Tokens
{
    /// <summary>Splits at runs of spaces and tabs.</summary>
    public static string[] SplitAtBlanks(string line)
    {
        var tokens = new List<string>();
        for (int place = SkipBlanks(line, 0); place < line.Length; place = SkipBlanks(line, place))
        {
            tokens.Add(Read(line, ref place, " \t"));
        }

        return [.. tokens];
    }

    /// <summary>Splits at commas, up to an ARFF comment.</summary>
    public static string[] SplitAtCommas(string line)
    {
        var tokens = new List<string>();
        int place = 0;
        do
        {
            tokens.Add(Read(line, ref place, ","));
            place = SkipBlanks(line, place);
        } while (place < line.Length && line[place++] == ',');

        return [.. tokens];
    }

    /// <summary>Reads a quoted token, or a bare one up to any of the stops, and moves past it.</summary>
    public static string Read(string line, ref int place, string stops)
    {
        place = SkipBlanks(line, place);
        if (place < line.Length && line[place] is '"' or '\'' && ReadQuoted(line, ref place, stops) is { } quoted)
        {
            return CellText.Clean(quoted);
        }

        int start = place;
        while (
            place < line.Length
            && !stops.Contains(line[place])
            && !(line[place] == '%' && place > start && line[place - 1] is ' ' or '\t')
        )
        {
            place++;
        }

        return CellText.Clean(line[start..place]);
    }

    public static int SkipBlanks(string line, int place)
    {
        while (place < line.Length && line[place] is ' ' or '\t')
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
                text.Append(line[++i]);
            }
            else if (line[i] != quote)
            {
                text.Append(line[i]);
            }
            else if (next is ' ' or '\t' || stops.Contains(next))
            {
                place = i + 1;
                return text.ToString();
            }
            else
            {
                break;
            }
        }

        return null;
    }
}
