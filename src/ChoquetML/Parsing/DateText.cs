namespace ChoquetML.Parsing;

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
            : DateWords.IsFiller(word) || _fields.TryName(DateWords.MonthOf(word));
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

/// <summary>The numbers and the month's name in a date, as they were written, before their order is known.</summary>
internal struct DateFields
{
    private const int MonthsInYear = 12;
    private const int MonthsInQuarter = 3;
    private const int LongestDayOrMonth = 2;
    private const int FullYear = 4;
    private const int FirstYear = 1000;

    // Years of two digits are 1950 to 2049.
    private const int FirstShortYear = 1950;
    private const int Century = 100;

    private Field _first;
    private Field _second;
    private Field _third;
    private int _count;

    /// <summary>The month, if it was named or follows from a quarter; else 0.</summary>
    public int NamedMonth { get; private set; }

    /// <summary>The character after the first number.</summary>
    public char Separator { get; private set; }

    /// <summary>The character after the second number.</summary>
    public char SecondSeparator { get; private set; }

    /// <summary>Whether the date is of the form Dec-13, as spreadsheets write a month and its year.</summary>
    public bool HasShortYearOnly { get; set; }

    public readonly bool IsEmpty => _count == 0 && NamedMonth == 0;

    public bool TryAdd(ReadOnlySpan<char> digits, char next)
    {
        if (digits.Length is not (1 or LongestDayOrMonth or FullYear))
        {
            return false;
        }

        var field = new Field(TextScanner.NumberOf(digits), digits.Length);
        _count++;
        switch (_count)
        {
            case 1:
                _first = field;
                Separator = next;
                return true;
            case 2:
                _second = field;
                SecondSeparator = next;
                return true;
            case 3:
                _third = field;
                return true;
            default:
                return false;
        }
    }

    public bool TryName(int month)
    {
        bool isFirst = NamedMonth == 0;
        NamedMonth = month;
        return isFirst && month is >= 1 and <= MonthsInYear;
    }

    public bool TryNameQuarter(int? quarter) => quarter is { } number && TryName(((number - 1) * MonthsInQuarter) + 1);

    /// <summary>The date, or null if the fields make none in this order. A month without a day means its first.</summary>
    public readonly DateTime? ToDate(DateOrder order)
    {
        var firstDay = new Field(1, 1);
        var named = new Field(NamedMonth, 1);
        return (NamedMonth > 0, _count) switch
        {
            (true, 1) when _first.IsFullYear || HasShortYearOnly => Date(_first, named, firstDay),
            (true, 2) when _first.IsFullYear || (order == DateOrder.YearMonthDay && !_second.IsFullYear) => Date(
                _first,
                named,
                _second
            ),
            (true, 2) => Date(_second, named, _first),
            (false, 2) when _first.IsFullYear && IsMonthOnly(_second) => Date(_first, _second, firstDay),
            (false, 2) when _second.IsFullYear && IsMonthOnly(_first) => Date(_second, _first, firstDay),
            (false, 3) when HasDateSeparators() => InOrder(_first.IsFullYear ? DateOrder.YearMonthDay : order),
            _ => null,
        };
    }

    private static DateTime? Date(Field year, Field month, Field day)
    {
        int fullYear = year.IsFullYear
            ? year.Number
            : FirstShortYear + ((year.Number + Century - (FirstShortYear % Century)) % Century);
        bool isValid =
            year.Digits > 1
            && fullYear >= FirstYear
            && !month.IsFullYear
            && !day.IsFullYear
            && month.Number is >= 1 and <= MonthsInYear
            && day.Number >= 1
            && day.Number <= DateTime.DaysInMonth(fullYear, month.Number);
        return isValid ? new DateTime(fullYear, month.Number, day.Number) : null;
    }

    private readonly DateTime? InOrder(DateOrder order) =>
        order switch
        {
            DateOrder.DayMonthYear => Date(_third, _second, _first),
            DateOrder.MonthDayYear => Date(_third, _first, _second),
            DateOrder.YearMonthDay => Date(_first, _second, _third),
            _ => _third.IsFullYear && _first.Number == _second.Number ? Date(_third, _second, _first) : null,
        };

    private readonly bool IsMonthOnly(Field month) =>
        Separator is '年' or '년' || (Separator is '-' or '/' && month.Digits == LongestDayOrMonth);

    // 1.2.10 is more likely a version than a date.
    private readonly bool HasDateSeparators()
    {
        bool looksLikeDate = _first.IsFullYear || _third.IsFullYear || (_first.Digits > 1 && _second.Digits > 1);
        return Separator is '年' or '년'
            || (Separator == SecondSeparator && (Separator == '/' || (Separator is '-' or '.' && looksLikeDate)));
    }

    private readonly record struct Field(int Number, int Digits)
    {
        public bool IsFullYear => Digits == FullYear;
    }
}

internal static class DateOrders
{
    public static string Word(DateOrder order) =>
        order switch
        {
            DateOrder.DayMonthYear => "dmy",
            DateOrder.MonthDayYear => "mdy",
            _ => "ymd",
        };
}
