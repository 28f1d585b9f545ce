namespace ChoquetML.Columns;

/// <summary>A date as it was written: its fields, and its time and zone if it has them.</summary>
/// <remarks>.NET's own parsers either depend on the culture and guess the order, or need every form listed.</remarks>
internal struct DateText
{
    /// <summary>The largest distance of a zone from UTC, in seconds.</summary>
    public const int LargestOffset = 14 * Seconds.PerHour;

    private const int CompactDate = 8;
    private const int CompactTime = 6;

    private DateFields _fields;
    private double? _time;

    /// <summary>The seconds that the date's clock is ahead of UTC, if it says so.</summary>
    public int? Offset { get; private set; }

    /// <summary>Splits a text into the pieces of a date, or gives null if it has other pieces.</summary>
    public static DateText? Scan(ReadOnlySpan<char> text)
    {
        var date = default(DateText);
        var scanner = new TextScanner(WithoutZoneName(text));
        bool isValid = char.IsLetterOrDigit(scanner.Next);
        while (isValid && !scanner.IsAtEnd)
        {
            isValid =
                char.IsAsciiDigit(scanner.Next) ? date.TakeNumber(ref scanner)
                : char.IsLetter(scanner.Next) ? date.TakeWord(ref scanner)
                : scanner.Take(" -/.,_");
        }

        return isValid ? date : null;
    }

    /// <summary>The seconds since 1970 on a clock that is so far ahead of UTC, or null if this order gives no date.</summary>
    public readonly double? ToSeconds(DateOrder order, double clockOffset) =>
        _fields.ToDate(order) is { } day ? Seconds.Since1970(day) + (_time ?? 0) + (clockOffset - Offset ?? 0) : null;

    // EST and CET mean other offsets in other countries, so such a time stays on its own clock. JavaScript adds one in brackets.
    private static ReadOnlySpan<char> WithoutZoneName(ReadOnlySpan<char> text)
    {
        int start = text is [.., ')'] ? text.LastIndexOf(" (") : text.LastIndexOf(' ');
        bool isName = start >= 0 && text[(start + 1)..] is ['(', ..] or ([_, _, 'T'] or [_, _, _, 'T']) and not "GMT";
        return isName && text[..start].Contains(':') ? text[..start] : text;
    }

    private static double? CompactClock(ReadOnlySpan<char> digits)
    {
        var scanner = new TextScanner($"{digits[..2]}:{digits[2..4]}:{digits[4..]}");
        return TimeText.TakeClock(ref scanner, minutesFirst: false);
    }

    private bool TakeNumber(ref TextScanner scanner)
    {
        var ahead = scanner;
        var digits = ahead.TakeDigits();
        var halfOfDay = ahead;
        if (ahead.Next == ':' || TimeText.TakeHalfOfDay(ref halfOfDay) is not null)
        {
            return TakeZone(ref scanner, TimeText.TakeClock(ref scanner, minutesFirst: false));
        }

        scanner = ahead;
        if (digits.Length == CompactTime && !_fields.IsEmpty)
        {
            return TakeZone(ref scanner, CompactClock(digits) + (scanner.TakeFraction() ?? 0));
        }

        if (digits.Length is not (CompactDate or CompactDate + CompactTime))
        {
            return _fields.TryAdd(digits, scanner.Next);
        }

        // 20240115 has no separators to show that it is a date, so its year must be a likely one.
        return digits is ['1', '9', ..] or ['2', '0', ..]
            && _fields.TryAdd(digits[..4], '-')
            && _fields.TryAdd(digits[4..6], '-')
            && _fields.TryAdd(digits[6..CompactDate], '-')
            && (digits.Length == CompactDate || TakeZone(ref scanner, CompactClock(digits[CompactDate..])));
    }

    private bool TakeWord(ref TextScanner scanner)
    {
        var word = scanner.TakeLetters();
        _fields.HasShortYearOnly = _fields.IsEmpty && scanner.Rest is ['-', _, _];
        return word is ['Q' or 'q']
            ? _fields.TryNameQuarter(scanner.TakeNumber(1, 1))
            : Words.IsFiller(word) || _fields.TryName(Words.MonthOf(word));
    }

    // Keeps the time that was just read, and takes the zone that may follow it.
    private bool TakeZone(ref TextScanner scanner, double? time)
    {
        if (_time is not null || time is null or > Seconds.PerDay)
        {
            return false;
        }

        _time = time;
        scanner.SkipSpaces();
        Offset = scanner.TakeWord("Z") || scanner.TakeWord("UTC") || scanner.TakeWord("GMT") ? 0 : null;
        int sign = scanner.Next == '-' ? -1 : 1;
        if (!scanner.Take("+-"))
        {
            return true;
        }

        var digits = scanner.TakeDigits();
        if (digits.Length is not (1 or 2 or 4))
        {
            return false;
        }

        int hours = TextScanner.NumberOf(digits.Length == 4 ? digits[..2] : digits);
        int? minutes =
            digits.Length == 4 ? TextScanner.NumberOf(digits[2..])
            : scanner.Take(":") ? scanner.TakeNumber(2, 2)
            : 0;
        Offset = sign * ((hours * Seconds.PerHour) + (minutes * Seconds.PerMinute));
        return Offset is >= -LargestOffset and <= LargestOffset;
    }
}
