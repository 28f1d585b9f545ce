namespace ChoquetML.Parsing;

/// <summary>Reads times of day and durations, as seconds.</summary>
internal static class TimeText
{
    private const int HoursOnDial = 12;
    private const int LeapSecond = 60;

    private static readonly (int Seconds, string[] Words)[] UnitWords =
    [
        (Seconds.PerWeek, ["w", "wk", "wks", "week", "weeks"]),
        (Seconds.PerDay, ["d", "day", "days"]),
        (Seconds.PerHour, ["h", "hr", "hrs", "hour", "hours"]),
        (Seconds.PerMinute, ["m", "min", "mins", "minute", "minutes"]),
        (1, ["s", "sec", "secs", "second", "seconds"]),
    ];

    /// <param name="text">A clock's reading, amounts with their units, or both, as in <c>2 days 03:00:00</c>.</param>
    /// <param name="minutesFirst">Whether two numbers with a colon are minutes and seconds.</param>
    public static bool TryParse(ReadOnlySpan<char> text, bool minutesFirst, out double seconds)
    {
        var scanner = new TextScanner(text);
        int sign = scanner.Take("-") ? -1 : 1;
        double? amounts = scanner.Take("P")
            ? TakeIsoAmounts(ref scanner)
            : TakeAmounts(ref scanner, int.MaxValue) ?? TakeDays(ref scanner);
        double? clock = scanner.IsAtEnd && amounts is not null ? 0 : TakeClock(ref scanner, minutesFirst);

        // Python and pandas write a negative duration as negative days and a positive rest.
        bool restIsPositive = text.Contains("day", StringComparison.Ordinal);
        seconds = (sign * (amounts ?? 0)) + ((restIsPositive ? 1 : sign) * (clock ?? 0));
        return clock is not null && scanner.IsAtEnd;
    }

    /// <summary>Whether a time is written as 58:00, which may be hours or minutes.</summary>
    public static bool HasTwoParts(ReadOnlySpan<char> text) => text.Count(':') == 1 && !text.ContainsAnyInRange('A', 'z');

    /// <summary>Takes 13:05, 13:05:00.25, 1:05 PM, 1 PM or 36:15:00.</summary>
    public static double? TakeClock(ref TextScanner scanner, bool minutesFirst)
    {
        if (scanner.TakeNumber() is not { } first)
        {
            return null;
        }

        bool hasColon = scanner.Take(":");
        int? second = hasColon ? scanner.TakeNumber(2, 2) : 0;
        bool hasThird = hasColon && scanner.Take(":");
        int? third = hasThird ? scanner.TakeNumber(2, 2) : 0;
        double? fraction = hasColon ? scanner.TakeFraction() : null;
        if (second is null or >= Seconds.PerMinute || third is null or > LeapSecond)
        {
            return null;
        }

        double withinHour = (second.Value * Seconds.PerMinute) + third.Value + (fraction ?? 0);
        if (TakeHalfOfDay(ref scanner) is { } half)
        {
            return first <= HoursOnDial ? (((first % HoursOnDial) + (half * HoursOnDial)) * Seconds.PerHour) + withinHour : null;
        }

        return !hasColon ? null
            : !hasThird && (minutesFirst || fraction is not null) ? ((double)first * Seconds.PerMinute) + second + (fraction ?? 0)
            : ((double)first * Seconds.PerHour) + withinHour;
    }

    /// <summary>Takes AM, which gives 0, or PM, which gives 1.</summary>
    public static int? TakeHalfOfDay(ref TextScanner scanner)
    {
        var ahead = scanner;
        ahead.SkipSpaces();
        int? half =
            !char.IsLetter(ahead.Next) ? null
            : ahead.TakeWord("am") || ahead.TakeWord("a.m.") ? 0
            : ahead.TakeWord("pm") || ahead.TakeWord("p.m.") ? 1
            : null;
        scanner = half is null ? scanner : ahead;
        return half;
    }

    // .NET writes a day and two hours as 1.02:00:00.
    private static double? TakeDays(ref TextScanner scanner)
    {
        var ahead = scanner;
        if (ahead.TakeNumber() is not { } days || !ahead.Take(".") || ahead.Rest.Count(':') != 2)
        {
            return null;
        }

        scanner = ahead;
        return (double)days * Seconds.PerDay;
    }

    // In ISO 8601, an M before the T is a month, which has no fixed length.
    private static double? TakeIsoAmounts(ref TextScanner scanner)
    {
        int timePart = scanner.Rest.IndexOf('T');
        var date = new TextScanner(timePart < 0 ? scanner.Rest : scanner.Rest[..timePart]);
        var time = new TextScanner(timePart < 0 ? default : scanner.Rest[(timePart + 1)..]);
        bool hasMonths = date.Rest.Contains('M');
        double? days = TakeAmounts(ref date, int.MaxValue);
        double? hours = TakeAmounts(ref time, Seconds.PerDay);
        scanner = default;
        return !hasMonths && date.IsAtEnd && time.IsAtEnd && (days ?? hours) is not null ? (days ?? 0) + (hours ?? 0) : null;
    }

    // Units come in falling order, each smaller than the one before.
    private static double? TakeAmounts(ref TextScanner scanner, int previousUnit)
    {
        var ahead = scanner;
        double? amount = ahead.TakeNumber() + (ahead.TakeFraction() ?? 0);
        ahead.SkipSpaces();
        int unit = SecondsIn(ahead.TakeLetters());
        if (amount is null || unit == 0 || unit >= previousUnit)
        {
            return null;
        }

        ahead.Take(",");
        ahead.SkipSpaces();
        ahead.Take("+");
        scanner = ahead;
        return (amount * unit) + (TakeAmounts(ref scanner, unit) ?? 0);
    }

    private static int SecondsIn(ReadOnlySpan<char> unit)
    {
        foreach (var (seconds, words) in unit.IsEmpty ? [] : UnitWords)
        {
            if (DateWords.Contain(words, unit))
            {
                return seconds;
            }
        }

        return 0;
    }
}

/// <summary>Dates and times are held in seconds.</summary>
internal static class Seconds
{
    public const int PerMinute = 60;
    public const int PerHour = 60 * PerMinute;
    public const int PerDay = 24 * PerHour;
    public const int PerWeek = 7 * PerDay;

    /// <summary>The Gregorian calendar's mean year.</summary>
    public const double PerYear = 365.2425 * PerDay;

    /// <summary>The date for some seconds since 1970, or the nearest one that exists.</summary>
    public static DateTime ToDate(double seconds)
    {
        double ticks = DateTime.UnixEpoch.Ticks + (seconds * TimeSpan.TicksPerSecond);
        return ticks <= 0 ? DateTime.MinValue
            : ticks >= DateTime.MaxValue.Ticks ? DateTime.MaxValue
            : DateTime.UnixEpoch.AddSeconds(seconds);
    }

    public static double Since1970(DateTime moment) => (moment - DateTime.UnixEpoch).TotalSeconds;
}

/// <summary>Takes pieces off the front of a text.</summary>
internal ref struct TextScanner(ReadOnlySpan<char> text)
{
    private const int MostDigits = 9;

    public ReadOnlySpan<char> Rest { get; private set; } = text;

    public readonly bool IsAtEnd => Rest.IsEmpty;

    /// <summary>The next character, or 0 at the end.</summary>
    public readonly char Next => IsAtEnd ? '\0' : Rest[0];

    public static int NumberOf(ReadOnlySpan<char> digits)
    {
        int number = 0;
        foreach (char digit in digits)
        {
            number = (number * 10) + (digit - '0');
        }

        return number;
    }

    /// <summary>Takes the next character if it is one of these.</summary>
    public bool Take(string anyOf)
    {
        bool found = !IsAtEnd && anyOf.Contains(Rest[0]);
        Rest = found ? Rest[1..] : Rest;
        return found;
    }

    /// <summary>Takes a word of any case, unless more letters follow it.</summary>
    public bool TakeWord(string word)
    {
        bool found =
            Rest.StartsWith(word, StringComparison.OrdinalIgnoreCase)
            && (Rest.Length == word.Length || !char.IsLetter(Rest[word.Length]));
        Rest = found ? Rest[word.Length..] : Rest;
        return found;
    }

    public void SkipSpaces() => Rest = Rest.TrimStart(' ');

    public ReadOnlySpan<char> TakeDigits() =>
        TakeFirst(Rest.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : Rest.Length);

    public ReadOnlySpan<char> TakeLetters()
    {
        int end = 0;
        while (end < Rest.Length && char.IsLetter(Rest[end]))
        {
            end++;
        }

        return TakeFirst(end);
    }

    /// <summary>Takes a run of digits, and gives its number if it has a fitting length.</summary>
    public int? TakeNumber(int fewestDigits = 1, int mostDigits = MostDigits)
    {
        var digits = TakeDigits();
        return digits.Length >= fewestDigits && digits.Length <= mostDigits ? NumberOf(digits) : null;
    }

    /// <summary>Takes a decimal mark and the digits after it, if they come next.</summary>
    public double? TakeFraction()
    {
        if (Rest is not ['.' or ',', >= '0' and <= '9', ..])
        {
            return null;
        }

        TakeFirst(1);
        var digits = TakeDigits();
        digits = digits[..Math.Min(digits.Length, MostDigits)];
        return NumberOf(digits) / Math.Pow(10, digits.Length);
    }

    private ReadOnlySpan<char> TakeFirst(int count)
    {
        var taken = Rest[..count];
        Rest = Rest[count..];
        return taken;
    }
}
