namespace ChoquetML.Columns;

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
