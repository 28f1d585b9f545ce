using System.Runtime.CompilerServices;

namespace ChoquetML.Parsing;

/// <summary>What the cells of a column stand for.</summary>
internal enum ValueKind
{
    /// <summary>A number, with or without a unit: <c>1,234.5</c>, <c>45%</c>, <c>$1,200</c>, <c>12 kg</c>.</summary>
    Number = 0,

    /// <summary>A date, with or without a time. Its value is the seconds since 1970 began.</summary>
    Date = 1,

    /// <summary>A time of day or a duration, in seconds: <c>1:05 PM</c>, <c>36:15:00</c>, <c>1h 30m</c>. <c>1:30</c> is 90 minutes.</summary>
    Time = 2,

    /// <summary>As <see cref="Time"/>, but <c>1:30</c> is 90 seconds.</summary>
    Stopwatch = 3,
}

/// <summary>How the values of one column are written. It reads them the same way in every culture.</summary>
/// <remarks>The default reads numbers with a decimal point and no unit.</remarks>
internal sealed record ValueFormat
{
    private const decimal LargestOrigin = 1e28m;

    private readonly ValueKind _kind;
    private readonly char _decimalMark = '.';
    private readonly string _unit = "";
    private readonly DateOrder _dateOrder;
    private readonly TimeSpan _utcOffset;
    private readonly decimal _origin;
    private readonly double _roundedOrigin;
    private readonly IReadOnlyList<string> _missingWords = [];
    private readonly string[] _missingValues = [];
    private readonly HashSet<string> _missingSet = [];
    private ParsedWords? _parsed;

    /// <summary>What the cells stand for.</summary>
    public ValueKind Kind
    {
        get => _kind;
        init => _kind = Require(value, Enum.IsDefined(value), "a kind of value");
    }

    /// <summary>A point or a comma. The other one may stand between groups of digits.</summary>
    public char DecimalMark
    {
        get => _decimalMark;
        init => _decimalMark = Require(value, value is '.' or ',', "a point or a comma");
    }

    /// <summary>
    /// The unit or currency that may stand beside a number, or nothing. It does not change the number: 45% is 45, as is 45.
    /// </summary>
    public string Unit
    {
        get => _unit;
        init => _unit = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>How to read dates that do not show their order.</summary>
    public DateOrder DateOrder
    {
        get => _dateOrder;
        init => _dateOrder = Require(value, Enum.IsDefined(value), "a date order");
    }

    /// <summary>The column's clock. Dates that name a zone are moved to it; the others are taken to be on it.</summary>
    public TimeSpan UtcOffset
    {
        get => _utcOffset;
        init => _utcOffset = Require(value, Math.Abs(value.TotalSeconds) <= DateText.LargestOffset, "within 14 hours of UTC");
    }

    /// <summary>Subtracted from each value before it is rounded, so that large values keep their differences.</summary>
    public decimal Origin
    {
        get => _origin;
        init
        {
            _origin = Require(value, Math.Abs(value) <= LargestOrigin, "within ±1e28");
            _roundedOrigin = (double)value;
        }
    }

    /// <summary>Texts that mean no value, besides the empty one. One that is a value, such as -200, matches -200.0 too.</summary>
    public IReadOnlyList<string> MissingWords
    {
        get => _missingWords;
        init
        {
            string[] words = [.. value ?? throw new ArgumentNullException(nameof(value))];
            _missingWords = Require(Array.AsReadOnly(words), Array.IndexOf(words, null) < 0, "texts");
            _missingValues = Array.FindAll(words, word => Of(word) is not null);
            _missingSet = [.. words];
        }
    }

    /// <summary>
    /// Whether a number may come with a remainder: <c>900 g</c> among kilograms is 0.9, <c>10-20</c> is 15, and <c>500+</c> is 500.
    /// A placeholder such as <c>-</c> or <c>unknown</c> then means no value.
    /// </summary>
    public bool ReadsRemainders { get; init; }

    /// <summary>Whether some numbers come out as others, or as no value.</summary>
    internal bool ChangesNumbers => _origin != 0 || MissingValues.Count > 0;

    // A copy with other settings reads the words differently, so it must not use the values that it has inherited.
    private HashSet<double> MissingValues
    {
        get
        {
            var parsed = _parsed;
            if (!ReferenceEquals(parsed?.Format, this))
            {
                parsed = new ParsedWords(this, [.. _missingValues.Select(ValueOfWord).Where(value => !double.IsNaN(value))]);
                _parsed = parsed;
            }

            return parsed.Values;
        }
    }

    /// <summary>A format that reads a text, or null if it is no number, date or time. Other formats may read it too.</summary>
    public static ValueFormat? Of(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        var clock = text.Length <= NumberText.LongestDecorated ? NumberText.Narrow(text) : default;
        bool isTime = TimeText.TryParse(clock, minutesFirst: false, out _);
        foreach (char mark in ".,")
        {
            // "1 pm" is no number, but "5 min" and "5 m" are.
            if (NumberText.TryParse(text, mark, 0, out _, out var unit) && !(isTime && unit is ['a' or 'p' or 'A' or 'P', ..]))
            {
                return new() { DecimalMark = mark, Unit = unit.ToString() };
            }
        }

        if (DateText.Scan(clock) is not { } date || isTime)
        {
            return isTime ? new() { Kind = ValueKind.Time } : null;
        }

        return Enum.GetValues<DateOrder>()
            .Where(order => date.ToSeconds(order, 0) is not null)
            .Select(order => new ValueFormat
            {
                Kind = ValueKind.Date,
                DateOrder = order,
                UtcOffset = TimeSpan.FromSeconds(date.Offset ?? 0),
            })
            .FirstOrDefault();
    }

    /// <summary>Reads a cell.</summary>
    /// <param name="text">The cell; spaces around it do not count.</param>
    /// <param name="value">The number, or the seconds of a date or time, less <see cref="Origin"/>; NaN for no value.</param>
    /// <returns>Whether the cell is in this format, or means no value.</returns>
    public bool TryParse(ReadOnlySpan<char> text, out double value) =>
        TryParseExact(text, out value) || (ReadsRemainders && TryParseRemainder(text.Trim(), out value));

    /// <summary>As <see cref="TryParse"/> without <see cref="ReadsRemainders"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal bool TryParseExact(ReadOnlySpan<char> text, out double value)
    {
        if (_kind == ValueKind.Number && NumberText.TryParseShort(text, _decimalMark, out value))
        {
            value = UnlessMissing(value - _roundedOrigin);
            return true;
        }

        text = text.Trim();
        if (TryParseValue(text, DecimalMark, out value))
        {
            value = UnlessMissing(value);
            return true;
        }

        value = double.NaN;
        return text.IsEmpty || (_missingSet.Count > 0 && _missingSet.Contains(text.ToString()));
    }

    /// <summary>Whether two formats have the same settings, and the same words for no value in the same order.</summary>
    public bool Equals(ValueFormat? other) =>
        other is not null && Settings == other.Settings && MissingWords.SequenceEqual(other.MissingWords);

    /// <inheritdoc/>
    public override int GetHashCode() => Settings.GetHashCode();

    /// <summary>A value less the origin, or NaN if it is one that stands for no value.</summary>
    internal double UnlessMissing(double value) =>
        _missingValues.Length > 0 && MissingValues.Contains(value) ? double.NaN : value;

    private double ValueOfWord(string word) =>
        TryParseValue(word, DecimalMark, out double value) || TryParseValue(word, DecimalMark == '.' ? ',' : '.', out value)
            ? value
            : double.NaN;

    private bool TryParseRemainder(ReadOnlySpan<char> text, out double value)
    {
        if (Kind == ValueKind.Number && Remainders.TryParse(text, DecimalMark, Unit, out double number))
        {
            value = UnlessMissing(number - _roundedOrigin);
            return true;
        }

        value = double.NaN;
        return Remainders.IsPlaceholder(text);
    }

    private (ValueKind, char, string, DateOrder, TimeSpan, decimal, bool) Settings =>
        (Kind, DecimalMark, Unit, DateOrder, UtcOffset, Origin, ReadsRemainders);

    private static T Require<T>(T value, bool isValid, string expected) =>
        isValid ? value : throw new ArgumentOutOfRangeException(nameof(value), value, $"It must be {expected}.");

    private bool TryParseValue(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        if (Kind == ValueKind.Number)
        {
            return NumberText.TryParse(text, decimalMark, Origin, out value, out var unit)
                && (unit.IsEmpty || Units.AreSame(unit, Unit));
        }

        text = text.Length <= NumberText.LongestDecorated ? NumberText.Narrow(text) : default;
        double? seconds =
            Kind == ValueKind.Date ? DateText.Scan(text)?.ToSeconds(DateOrder, UtcOffset.TotalSeconds)
            : TimeText.TryParse(text, Kind == ValueKind.Stopwatch, out double time) ? time
            : null;
        value = (seconds ?? double.NaN) - _roundedOrigin;
        return seconds is not null;
    }

    private sealed record ParsedWords(ValueFormat Format, HashSet<double> Values);
}
