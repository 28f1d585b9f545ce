namespace ChoquetML.Parsing;

/// <summary>What a <see cref="ColumnConversion"/> makes of a value.</summary>
/// <remarks>
/// A cycle takes two parts: the distances around it from two points a quarter turn apart. Together they tell all its points
/// apart, and keep December beside January and 23:59 beside 00:00.
/// </remarks>
internal enum ValuePart
{
    /// <summary>The value less <see cref="ValueFormat.Origin"/>: a number as it is, a date in days, a time in seconds.</summary>
    Amount = 0,

    /// <summary>The days between a date and the nearest 1 January, from 0 to 183.</summary>
    DaysFromJanuary = 1,

    /// <summary>The days between a date and the nearest 1 April, from 0 to 183.</summary>
    DaysFromApril = 2,

    /// <summary>A date's day of the week. The column holds its English name.</summary>
    Weekday = 3,

    /// <summary>The hours between a date or time and the nearest midnight, from 0 to 12.</summary>
    HoursFromMidnight = 4,

    /// <summary>The hours between a date or time and the nearest 06:00, from 0 to 12.</summary>
    HoursFromSix = 5,
}

/// <summary>Makes one feature from a column of numbers with units, large numbers, dates or times.</summary>
/// <param name="OutputColumnName">The feature: text for a weekday, else floats. It may have the input's name, and then hides it.</param>
/// <param name="Part">What to make of each value. Dates have all parts, times the hours too, and numbers only the amount.</param>
internal sealed record ColumnConversion(
    string OutputColumnName,
    string InputColumnName,
    ValueFormat Format,
    ValuePart Part = ValuePart.Amount
)
{
    private const int DaysFromJanuaryToApril = 90;
    private const int SixOClock = 6 * Seconds.PerHour;
    private const DayOfWeek FirstDayOf1970 = DayOfWeek.Thursday;

    /// <summary>A conversion from a saved model, unless that is damaged.</summary>
    public static ColumnConversion Loaded(string output, string input, ValueFormat format, ValuePart part)
    {
        bool hasPart = part switch
        {
            ValuePart.Amount => true,
            ValuePart.HoursFromMidnight or ValuePart.HoursFromSix => format.Kind != ValueKind.Number,
            _ => format.Kind == ValueKind.Date,
        };
        ModelReader.Require(hasPart && output.Length > 0 && input.Length > 0, "columns");
        return new(output, input, format, part);
    }

    /// <summary>The feature for a value from <see cref="ValueFormat.TryParse"/>. A weekday is its <see cref="DayOfWeek"/>.</summary>
    public float Apply(double value) =>
        (float)(
            Part switch
            {
                ValuePart.Amount => Format.Kind == ValueKind.Date ? value / Seconds.PerDay : value,
                ValuePart.DaysFromJanuary => DaysFrom(value, 0),
                ValuePart.DaysFromApril => DaysFrom(value, DaysFromJanuaryToApril),
                ValuePart.Weekday => Math.Floor(
                    Within(value, -(int)FirstDayOf1970 * Seconds.PerDay, Seconds.PerWeek) / Seconds.PerDay
                ),
                ValuePart.HoursFromMidnight => Around(value, 0, Seconds.PerDay) / Seconds.PerHour,
                _ => Around(value, SixOClock, Seconds.PerDay) / Seconds.PerHour,
            }
        );

    // Years of the mean length put a date within a day of its place in the calendar.
    private double DaysFrom(double value, int dayOfYear) =>
        Math.Round(Around(value, dayOfYear * Seconds.PerDay, Seconds.PerYear) / Seconds.PerDay);

    /// <summary>The seconds since a moment that comes back with each period.</summary>
    private double Within(double value, double moment, double period)
    {
        double since = value + (double)Format.Origin - moment;
        return since - (Math.Floor(since / period) * period);
    }

    private double Around(double value, double moment, double period)
    {
        double since = Within(value, moment, period);
        return Math.Min(since, period - since);
    }
}

/// <summary>The names of the features that a date, a time or a text is taken apart into. Saved models have them, so they never change.</summary>
internal static class PartNames
{
    private const string FirstNumber = " (first number)";

    private static readonly Dictionary<ValuePart, string> Endings = new()
    {
        [ValuePart.DaysFromJanuary] = " (season: days from 1 Jan)",
        [ValuePart.DaysFromApril] = " (season: days from 1 Apr)",
        [ValuePart.Weekday] = " (weekday)",
        [ValuePart.HoursFromMidnight] = " (hours from 00:00)",
        [ValuePart.HoursFromSix] = " (hours from 06:00)",
    };

    /// <summary>A name that is not taken yet; it is added to those that are. The amount has its column's name.</summary>
    public static string Of(string column, ValuePart part, HashSet<string> taken) =>
        part == ValuePart.Amount ? column : Unused(column + Endings[part], taken);

    /// <summary>The same for the first number in a text.</summary>
    public static string OfFirstNumber(string column, HashSet<string> taken) => Unused(column + FirstNumber, taken);

    /// <summary>The column that a feature is a part of, or else the feature's own name.</summary>
    public static string ColumnOf(string feature)
    {
        string name = feature.TrimEnd('_');
        string? found = Endings
            .Values.Append(FirstNumber)
            .FirstOrDefault(ending => name.EndsWith(ending, StringComparison.Ordinal));
        return found is null ? feature : name[..^found.Length];
    }

    private static string Unused(string name, HashSet<string> taken) => taken.Add(name) ? name : Unused(name + "_", taken);
}
