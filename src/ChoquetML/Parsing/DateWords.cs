namespace ChoquetML.Parsing;

/// <summary>The words that any date may have. Saved models rely on this list, and it serves hosts that have no cultures.</summary>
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
    private static readonly string[] Fillers = "T st nd rd th er at of de 年 月 日 년 월 일".Split(' ');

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

/// <summary>A column's words for months, weekdays and the halves of the day, taken from .NET's cultures in training.</summary>
/// <remarks>The words are saved, not the culture's name: they change between versions of ICU, and an invariant host has none.</remarks>
internal sealed partial class CultureWords
{
    private const string What = "words of dates";
    private const int Months = 12;
    private const int Abbreviation = 3;
    private const int MostParts = 3;

    // A meaning is a place in this list. The first is that of a weekday or a filler.
    private static readonly string[] English =
    [
        "",
        "AM",
        "PM",
        .. DateTimeFormatInfo.InvariantInfo.AbbreviatedMonthNames[..Months],
    ];

    // The main languages only, since each culture takes a while to load.
    private static readonly Lazy<Word[][]> Cultures = new(() =>
        [
            .. CultureInfo
                .GetCultures(CultureTypes.NeutralCultures)
                .Where(each => each is { Name.Length: 2, Calendar: GregorianCalendar })
                .Select(WordsOf),
        ]
    );

    private readonly Word[] _words;
    private readonly ILookup<string, int> _meanings;
    private readonly Regex _pattern;

    private CultureWords(IEnumerable<Word> words)
    {
        _words = [.. words.OrderByDescending(word => word.Text.Length).ThenBy(word => word.Text, StringComparer.Ordinal)];
        _meanings = _words.ToLookup(word => KeyOf(word.Text), word => word.Meaning, StringComparer.OrdinalIgnoreCase);
        var choices = _words.Select(word => string.Join(@"[\p{P} ]{0,2}", PartsOf(word.Text)));
        _pattern = new(
            $@"(?<![\p{{Lu}}\p{{Ll}}])(?:{string.Join('|', choices)})(?![\p{{Lu}}\p{{Ll}}])\.?",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
        );
    }

    /// <summary>Whether a text has words, and the numbers of a date or a time. Other columns are spared the search.</summary>
    public static bool MayHelp(string text)
    {
        string numbers = text.Length > NumberText.LongestDecorated ? "" : string.Join('/', NumbersUpToClock().Matches(text));
        string withMonth = (text is [.., '-', _, _] ? "Jan-" : "Jan/") + numbers;
        return text.Any(char.IsLetter)
            && (ValueFormat.Of(numbers) is { Kind: not ValueKind.Number } || ValueFormat.Of(withMonth) is not null);
    }

    /// <summary>The words of the cultures that know the most of some texts, less those on which they disagree; or null.</summary>
    public static CultureWords? For(IEnumerable<string> texts)
    {
        var phrases = texts.Where(text => text.Length <= NumberText.LongestDecorated).SelectMany(PhrasesOf).ToHashSet();
        var best = Cultures
            .Value.GroupBy(words => words.Select(word => word.Text).Where(phrases.Contains).Distinct().Sum(text => text.Length))
            .Where(tied => tied.Key > 0)
            .MaxBy(tied => tied.Key);
        var agreed = best
            ?.SelectMany(words => words)
            .Distinct()
            .GroupBy(word => KeyOf(word.Text))
            .Where(same => same.Select(word => word.Meaning).Except([0]).Count() <= 1);
        return agreed is null ? null : new(agreed.SelectMany(same => same));
    }

    public static CultureWords Read(ModelReader reader) =>
        new(reader.List(What, int.MaxValue, () => new Word(reader.Text(What), reader.Int(What, 0, English.Length - 1))));

    public void Write(ModelWriter writer) => writer.List(_words, word =>
        {
            writer.Text(word.Text);
            writer.Int(word.Meaning);
        });

    /// <summary>The text with its month and its half of the day in English, and without its weekday and fillers.</summary>
    public string Translate(string text)
    {
        string EnglishOf(Match word)
        {
            // In "mar, 5 mar 2024" the first is a Tuesday, but not in "mar 2024". A word after a clock is never dropped.
            var meanings = _meanings[KeyOf(word.Value)];
            bool mayBeWeekday = word.Index == 0 && NumbersUpToClock().Count(text) > 1;
            int meaning = mayBeWeekday ? meanings.DefaultIfEmpty().Min() : meanings.DefaultIfEmpty().Max();
            return meaning == 0 && (!meanings.Any() || text.AsSpan(0, word.Index).Contains(':')) ? word.Value : English[meaning];
        }

        string english = ForeignPunctuation().Replace(_pattern.Replace(text, EnglishOf), " ");
        return HalfBeforeClock().Replace(english, " $2 $1").Trim(' ', ',', '.');
    }

    private static Word[] WordsOf(CultureInfo culture)
    {
        var names = culture.DateTimeFormat;
        string[][] months =
        [
            names.MonthNames,
            names.MonthGenitiveNames,
            names.AbbreviatedMonthNames,
            names.AbbreviatedMonthGenitiveNames,
        ];
        string[] literals = PartsOf(PatternFields().Replace(names.LongDatePattern, "$1 "));
        var words = months
            .SelectMany(list => list[..Months].Select((name, month) => new Word(name, English.Length - Months + month)))
            .Concat(names.DayNames.Concat(names.AbbreviatedDayNames).Concat(literals).Select(name => new Word(name, 0)))
            .Concat([new(names.AMDesignator, 1), new(names.PMDesignator, 2)])
            .Select(word => word with { Text = string.Join(' ', PartsOf(word.Text)) })
            .Where(word => word.Text is [not (>= '0' and <= '9'), ..] && (word.Meaning > 0 || !DateWords.IsFiller(word.Text)))
            .ToHashSet();

        // Spreadsheets abbreviate to three letters where ICU takes more.
        var taken = words.Select(word => word.Text).ToHashSet();
        var shortened = words
            .Where(word => word.Text.Length > Abbreviation && word.Text.All(char.IsLower))
            .Select(word => word with { Text = word.Text[..Abbreviation] });
        return [.. words.Union(shortened.Where(word => !taken.Contains(word.Text)))];
    }

    // Runs of a few words. Scripts without case put no space before a word, so their endings count too.
    private static IEnumerable<string> PhrasesOf(string text)
    {
        string[] parts = PartsOf(text);
        static int StartsIn(string part) => char.IsLetter(part[0]) && !char.IsLower(part[0]) ? part.Length : 1;
        var phrases =
            from start in Enumerable.Range(0, parts.Length)
            from count in Enumerable.Range(1, Math.Min(MostParts, parts.Length - start))
            from skipped in Enumerable.Range(0, StartsIn(parts[start]))
            select string.Join(' ', parts, start, count)[skipped..];
        return phrases;
    }

    private static string[] PartsOf(string text) => [.. Part().Matches(text).Select(part => part.Value.ToLowerInvariant())];

    private static string KeyOf(string word) => string.Concat(word.Where(c => c != ' ' && !char.IsPunctuation(c)));

    [GeneratedRegex(@"[\p{L}\p{M}]+|[0-9]+")]
    private static partial Regex Part();

    [GeneratedRegex("(?<!:.*)[0-9][0-9:]*")]
    private static partial Regex NumbersUpToClock();

    [GeneratedRegex("('[^']*')|[dMyg]+")]
    private static partial Regex PatternFields();

    [GeneratedRegex(@"[\p{P}-[ -~]]")]
    private static partial Regex ForeignPunctuation();

    [GeneratedRegex("([AP]M) ?([0-9]+:[0-9:]+)")]
    private static partial Regex HalfBeforeClock();

    /// <param name="Text">Its letters and digits in lower case, with a space for all else.</param>
    /// <param name="Meaning">Its place in <see cref="English"/>.</param>
    private sealed record Word(string Text, int Meaning);
}
