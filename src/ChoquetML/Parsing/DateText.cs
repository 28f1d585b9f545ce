namespace ChoquetML.Parsing;

/// <summary>A date as it was written: its fields, and its time and zone if it has them.</summary>
/// <remarks>.NET's own parsers either depend on the culture and guess the order, or need every form listed.</remarks>
internal struct DateText
{
    private const int CompactDate = 8;
    private const int CompactTime = 6;

    private DateFields _fields;
    private double? _time;
    private int? _offset;
    private bool _namesUtc;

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

    /// <summary>The day, or null if this order gives none.</summary>
    public readonly DateTime? ToDate(DateOrder order, int firstYear) => _fields.ToDate(order, firstYear);

    /// <summary>The seconds since 1970 on a column's clock, or null if there are none.</summary>
    public readonly double? ToSeconds(DateOrder order, int firstYear, ColumnClock clock) =>
        ToDate(order, firstYear) is not { } day ? null
        : StampOn(day) is { } stamp ? clock.ToLocal(stamp.Written, stamp.Offset)
        : Seconds.Since1970(day) + (_time ?? 0);

    /// <summary>The time on a day, if it has an offset.</summary>
    public readonly Timestamp? StampOn(DateTime day) =>
        _offset is { } offset ? new(Seconds.Since1970(day) + (_time ?? 0), offset, _namesUtc && offset == 0) : null;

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
        _namesUtc = scanner.TakeWord("Z") || scanner.TakeWord("UTC") || scanner.TakeWord("GMT");
        _offset = _namesUtc ? 0 : null;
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
        _offset = sign * ((hours * Seconds.PerHour) + (minutes * Seconds.PerMinute));
        return _offset is >= -ColumnClock.LargestOffset and <= ColumnClock.LargestOffset;
    }
}

/// <summary>The numbers and the month's name in a date, as they were written, before their order is known.</summary>
internal struct DateFields
{
    public const int UsualFirstYear = 1950;
    public const int LastFirstYear = 9900;
    public const int Century = 100;

    private const int MonthsInYear = 12;
    private const int MonthsInQuarter = 3;
    private const int LongestDayOrMonth = 2;
    private const int FullYear = 4;
    private const int LeastYear = 1000;

    private Field _first;
    private Field _second;
    private Field _third;
    private int _count;

    // 0 unless the month is named, or follows from a quarter.
    private int _namedMonth;

    /// <summary>Whether the date is of the form Dec-13, as spreadsheets write a month and its year.</summary>
    public bool HasShortYearOnly { get; set; }

    public readonly bool IsEmpty => _count == 0 && _namedMonth == 0;

    public bool TryAdd(ReadOnlySpan<char> digits, char next)
    {
        if (digits.Length is not (1 or LongestDayOrMonth or FullYear))
        {
            return false;
        }

        var field = new Field(TextScanner.NumberOf(digits), digits.Length, next);
        _count++;
        ref var place = ref _count == 1 ? ref _first : ref _count == 2 ? ref _second : ref _third;
        place = field;
        return _count <= 3;
    }

    public bool TryName(int month)
    {
        bool isFirst = _namedMonth == 0;
        _namedMonth = month;
        return isFirst && month is >= 1 and <= MonthsInYear;
    }

    public bool TryNameQuarter(int? quarter) => quarter is { } number && TryName(((number - 1) * MonthsInQuarter) + 1);

    /// <summary>The date, or null if the fields make none in this order. A month without a day means its first.</summary>
    public readonly DateTime? ToDate(DateOrder order, int firstYear)
    {
        var firstDay = new Field(1, 1);
        var named = new Field(_namedMonth, 1);
        bool isYearFirst = _first.IsFullYear || (order == DateOrder.YearMonthDay && !_second.IsFullYear);
        (Field Year, Field Month, Field Day) date = (_namedMonth > 0, _count) switch
        {
            (true, 1) when _first.IsFullYear || HasShortYearOnly => (_first, named, firstDay),
            (true, 2) => isYearFirst ? (_first, named, _second) : (_second, named, _first),
            (false, 2) when _first.IsFullYear && IsMonthOnly(_second) => (_first, _second, firstDay),
            (false, 2) when _second.IsFullYear && IsMonthOnly(_first) => (_second, _first, firstDay),
            (false, 3) when HasDateSeparators() => InOrder(_first.IsFullYear ? DateOrder.YearMonthDay : order),
            _ => default,
        };
        return Date(date.Year, date.Month, date.Day, firstYear);
    }

    private static DateTime? Date(Field year, Field month, Field day, int firstYear)
    {
        int fullYear = year.IsFullYear ? year.Number : firstYear + ((year.Number + Century - (firstYear % Century)) % Century);
        bool isValid =
            year.Digits > 1
            && fullYear >= LeastYear
            && !month.IsFullYear
            && !day.IsFullYear
            && month.Number is >= 1 and <= MonthsInYear
            && day.Number >= 1
            && day.Number <= DateTime.DaysInMonth(fullYear, month.Number);
        return isValid ? new DateTime(fullYear, month.Number, day.Number) : null;
    }

    private readonly (Field Year, Field Month, Field Day) InOrder(DateOrder order) =>
        order switch
        {
            DateOrder.DayMonthYear => (_third, _second, _first),
            DateOrder.MonthDayYear => (_third, _first, _second),
            DateOrder.YearMonthDay => (_first, _second, _third),
            _ => _third.IsFullYear && _first.Number == _second.Number ? (_third, _second, _first) : default,
        };

    private readonly bool IsMonthOnly(Field month) =>
        _first.Separator is '年' or '년' || (_first.Separator is '-' or '/' && month.Digits == LongestDayOrMonth);

    // 1.2.10 is more likely a version than a date.
    private readonly bool HasDateSeparators()
    {
        char mark = _first.Separator;
        bool looksLikeDate = _first.IsFullYear || _third.IsFullYear || (_first.Digits > 1 && _second.Digits > 1);
        return mark is '年' or '년' || (mark == _second.Separator && (mark == '/' || (mark is '-' or '.' && looksLikeDate)));
    }

    private readonly record struct Field(int Number, int Digits, char Separator = ' ')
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
