namespace ChoquetML.Parsing;

/// <summary>The words in dates. They are listed here, so that a saved model reads the same on every machine.</summary>
internal static class DateWords
{
    private const int ShortestMonth = 3;

    // English, German, French, Spanish, Italian, Dutch and Portuguese, one entry for each month.
    private static readonly string[][] Months =
    [
        ["january", "januar", "janvier", "enero", "gennaio", "januari", "janeiro", "jänner"],
        ["february", "februar", "février", "febrero", "febbraio", "februari", "fevereiro"],
        ["march", "märz", "mrz", "mars", "marzo", "maart", "mrt", "março"],
        ["april", "avril", "abril", "aprile"],
        ["may", "mai", "mayo", "maggio", "mei", "maio"],
        ["june", "juni", "juin", "junio", "giugno", "junho"],
        ["july", "juli", "juillet", "julio", "luglio", "julho"],
        ["august", "août", "agosto", "augustus"],
        ["september", "septembre", "septiembre", "settembre", "setembro"],
        ["october", "oktober", "octobre", "octubre", "ottobre", "outubro"],
        ["november", "novembre", "noviembre", "novembro"],
        ["december", "dezember", "décembre", "diciembre", "dicembre", "dezembro"],
    ];

    private static readonly string[] Weekdays = Enum.GetNames<DayOfWeek>();
    private static readonly string[] Fillers =
    [
        "T",
        "st",
        "nd",
        "rd",
        "th",
        "er",
        "at",
        "of",
        "de",
        "年",
        "月",
        "日",
        "년",
        "월",
        "일",
    ];

    /// <summary>The month, from 1, that a name or its first letters stand for; or 0.</summary>
    public static int MonthOf(ReadOnlySpan<char> word)
    {
        for (int month = 0; month < Months.Length; month++)
        {
            if (IsStartOfOne(Months[month], word))
            {
                return month + 1;
            }
        }

        return 0;
    }

    /// <summary>Whether a word adds nothing to a date, as "of" and "Monday" do not.</summary>
    public static bool IsFiller(ReadOnlySpan<char> word) => Contain(Fillers, word) || IsStartOfOne(Weekdays, word);

    public static bool Contain(string[] words, ReadOnlySpan<char> word)
    {
        foreach (string each in words)
        {
            if (word.Equals(each, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsStartOfOne(string[] names, ReadOnlySpan<char> word)
    {
        foreach (string name in word.Length < ShortestMonth ? [] : names)
        {
            if (name.AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
