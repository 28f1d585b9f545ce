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

/// <summary>How the values of one column are written. Training infers it; it then reads each cell by itself, alike on every machine.</summary>
/// <remarks>The default reads numbers with a decimal point and no unit.</remarks>
internal sealed record ValueFormat
{
    // The formats of releases 1 to 3 have no version. They start with their kind, which is below this.
    private const int Version = 4;
    private const int PartsOfDecimal = 4;
    private const decimal LargestOrigin = 1e28m;

    private readonly decimal _origin;
    private readonly double _roundedOrigin;
    private readonly IReadOnlyList<string> _missingWords = [];
    private readonly string[] _missingValues = [];
    private readonly HashSet<string> _missingSet = [];
    private ParsedWords? _parsed;

    public ValueKind Kind { get; init; }

    /// <summary>A point or a comma. The other one may stand between groups of digits.</summary>
    public char DecimalMark { get; init; } = '.';

    /// <summary>The unit or currency that may stand beside a number. It does not change the number: 45% is 45, as is 45.</summary>
    public string Unit { get; init; } = "";

    /// <summary>Whether a bare 0.45 is unreadable. Among percentages it could be 45% or 0.45%.</summary>
    public bool RefusesFractions { get; init; }

    /// <summary>Whether 900 g among kilograms is 0.9, 10-20 is 15, 500+ is 500, and a placeholder such as "unknown" is no value.</summary>
    public bool ReadsRemainders { get; init; }

    /// <summary>How many stars after a whole number hide digits, as in 6**, and so mean no value. Fewer mark a footnote.</summary>
    public int ShortestMask { get; init; } = 2;

    /// <summary>Whether B and T are billions and trillions among numbers with no unit. In 221B and 2.0T they are not.</summary>
    public bool HasMultipliers { get; init; }

    public DateOrder DateOrder { get; init; }

    /// <summary>The first of the hundred years that two digits stand for.</summary>
    public int FirstYear { get; init; } = DateFields.UsualFirstYear;

    public ColumnClock Clock { get; init; } = ColumnClock.AsWritten;

    /// <summary>The words in dates and times that <see cref="DateWords"/> lacks, if there are any.</summary>
    public CultureWords? Culture { get; init; }

    /// <summary>Whether training did not show if 58:00 is hours or minutes, so that 1:02:10 cannot be compared with it.</summary>
    public bool IsScaleUnknown { get; init; }

    /// <summary>Whether it is of release 1 to 3, and must read as they did.</summary>
    public bool IsLegacy { get; private init; }

    /// <summary>Subtracted from each value before it is rounded, so that large values keep their differences.</summary>
    public decimal Origin
    {
        get => _origin;
        init => (_origin, _roundedOrigin) = (value, (double)value);
    }

    /// <summary>Texts that mean no value, besides the empty one. One that is a value, such as -200, matches -200.0 too.</summary>
    public IReadOnlyList<string> MissingWords
    {
        get => _missingWords;
        init
        {
            _missingWords = value;
            _missingValues = [.. value.Where(word => Of(word) is not null)];
            _missingSet = [.. value];
        }
    }

    /// <summary>Whether some numbers come out as others, or as no value.</summary>
    public bool ChangesNumbers => _origin != 0 || MissingValues.Count > 0;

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
            .Where(order => date.ToDate(order, DateFields.UsualFirstYear) is not null)
            .Select(order => new ValueFormat { Kind = ValueKind.Date, DateOrder = order })
            .FirstOrDefault();
    }

    /// <summary>Reads a saved format. A later release may read more texts under it, but never one differently.</summary>
    public static ValueFormat Read(ModelReader reader, bool hasRemainders = true)
    {
        int first = reader.Int("value formats", 0, Version);
        bool isLegacy = first < Version;
        var format = new ValueFormat
        {
            IsLegacy = isLegacy,
            Kind = isLegacy ? (ValueKind)first : reader.Choice<ValueKind>("column kinds"),
            DecimalMark = reader.Flag("decimal marks") ? ',' : '.',
            Unit = reader.Text("units"),
            DateOrder = reader.Choice<DateOrder>("date orders"),
            Clock = isLegacy ? ColumnClock.Fixed(ColumnClock.ReadOffset(reader)) : ColumnClock.Read(reader),
            Origin = new decimal(reader.Array<int>("origins", PartsOfDecimal)),
            MissingWords = reader.List("words for no value", int.MaxValue, () => reader.Text("words for no value")),
            ReadsRemainders = hasRemainders && reader.Flag("remainders"),
            RefusesFractions = !isLegacy && reader.Flag("fractions"),
            ShortestMask = isLegacy ? int.MaxValue : reader.Int("masks", 1),
            HasMultipliers = !isLegacy && reader.Flag("multipliers"),
            FirstYear = isLegacy ? DateFields.UsualFirstYear : reader.Int("years", 0, DateFields.LastFirstYear),
            IsScaleUnknown = !isLegacy && reader.Flag("scales"),
            Culture = !isLegacy && reader.Flag("cultures") ? CultureWords.Read(reader) : null,
        };
        ModelReader.Require(Math.Abs(format.Origin) <= LargestOrigin, "origins");
        return format;
    }

    /// <summary>A legacy format keeps its layout, which is what marks it.</summary>
    public void Write(ModelWriter writer)
    {
        if (!IsLegacy)
        {
            writer.Int(Version);
        }

        writer.Choice(Kind);
        writer.Flag(DecimalMark == ',');
        writer.Text(Unit);
        writer.Choice(DateOrder);
        Clock.Write(writer, onlyOffset: IsLegacy);
        writer.Array<int>(decimal.GetBits(Origin));
        writer.List(MissingWords, writer.Text);
        writer.Flag(ReadsRemainders);
        if (!IsLegacy)
        {
            writer.Flag(RefusesFractions);
            writer.Int(ShortestMask);
            writer.Flag(HasMultipliers);
            writer.Int(FirstYear);
            writer.Flag(IsScaleUnknown);
            writer.Flag(Culture is not null);
            Culture?.Write(writer);
        }
    }

    /// <summary>Reads a cell, and says whether it is in this format or means no value.</summary>
    /// <param name="text">The cell; spaces around it do not count.</param>
    /// <param name="value">The number, or the seconds of a date or time, less <see cref="Origin"/>; NaN for no value.</param>
    public bool TryParse(ReadOnlySpan<char> text, out double value) =>
        TryParseExact(text, out value) || (ReadsRemainders && TryParseRemainder(text.Trim(), out value));

    /// <summary>As <see cref="TryParse"/> without <see cref="ReadsRemainders"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryParseExact(ReadOnlySpan<char> text, out double value)
    {
        if (Kind == ValueKind.Number && NumberText.TryParseShort(text, DecimalMark, out value) && !RefusesBare(value))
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

    /// <summary>A value less the origin, or NaN if it is one that stands for no value.</summary>
    public double UnlessMissing(double value) => _missingValues.Length > 0 && MissingValues.Contains(value) ? double.NaN : value;

    /// <summary>Whether a number is unreadable without its unit.</summary>
    public bool RefusesBare(double number) => RefusesFractions && Math.Abs(number) is > 0 and < 1;

    /// <summary>A date or a time in the characters and words that the scanners know.</summary>
    public ReadOnlySpan<char> Normalize(ReadOnlySpan<char> text) =>
        text.Length > NumberText.LongestDecorated ? default
        : Culture is null ? NumberText.Narrow(text)
        : Culture.Translate(NumberText.Narrow(text).ToString());

    private double ValueOfWord(string word) =>
        TryParseValue(word, DecimalMark, out double value) || TryParseValue(word, DecimalMarks.Other(DecimalMark), out value)
            ? value
            : double.NaN;

    private bool TryParseRemainder(ReadOnlySpan<char> text, out double value)
    {
        value = double.NaN;
        bool isMasked = Kind == ValueKind.Number && Remainders.MaskLength(text, DecimalMark) >= ShortestMask;
        if (Kind != ValueKind.Number || isMasked || !Remainders.TryParse(text, DecimalMark, Unit, out double number))
        {
            return isMasked || Remainders.IsPlaceholder(text);
        }

        value = UnlessMissing(number - _roundedOrigin);
        bool hasLetter = Unit.Length == 0 && !HasMultipliers && text.ContainsAny('B', 'T');
        return hasLetter
            ? Remainders.UnitOf(text.ToString()) is not ("B" or "T")
            : !RefusesBare(number) || Remainders.UnitOf(text.ToString()) != "";
    }

    private bool TryParseValue(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        if (Kind == ValueKind.Number)
        {
            // The only dash that a legacy format reads as 0 has a currency of one character.
            return NumberText.TryParse(text, decimalMark, Origin, out value, out var unit)
                && (unit.IsEmpty ? !RefusesBare(value + _roundedOrigin) : Units.AreSame(unit, Unit))
                && !(IsLegacy && unit.Length > 1 && !NumberText.Narrow(text).ContainsAnyInRange('0', '9'));
        }

        text = Normalize(text);
        double? seconds =
            Kind == ValueKind.Date ? DateText.Scan(text)?.ToSeconds(DateOrder, FirstYear, Clock)
            : !TimeText.TryParse(text, Kind == ValueKind.Stopwatch, out double time) ? null
            : !IsScaleUnknown || time == 0 || TimeText.HasTwoParts(text) ? time
            : null;
        value = (seconds ?? double.NaN) - _roundedOrigin;
        return seconds is not null;
    }

    // No record: it points back at its format, so comparing or hashing either by value would never end.
    private sealed class ParsedWords(ValueFormat format, HashSet<double> values)
    {
        public ValueFormat Format => format;

        public HashSet<double> Values => values;
    }
}
