using ChoquetML.Columns;

namespace ChoquetML;

/// <summary>Makes one feature from a column of numbers with units, large numbers, dates or times.</summary>
public sealed class ColumnConversion
{
    private const int DaysFromJanuaryToApril = 90;
    private const int SixOClock = 6 * Seconds.PerHour;
    private const DayOfWeek FirstDayOf1970 = DayOfWeek.Thursday;

    /// <param name="outputColumnName">The column to add. It may have the input's name, and then hides it.</param>
    /// <param name="inputColumnName">The column to read.</param>
    /// <param name="format">How that column is written.</param>
    /// <param name="part">What to make of each value. Dates have all parts, times the hours too, and numbers only the amount.</param>
    public ColumnConversion(
        string outputColumnName,
        string inputColumnName,
        ValueFormat format,
        ValuePart part = ValuePart.Amount
    )
    {
        ArgumentException.ThrowIfNullOrEmpty(outputColumnName);
        ArgumentException.ThrowIfNullOrEmpty(inputColumnName);
        ArgumentNullException.ThrowIfNull(format);
        if (!HasPart(format.Kind, part))
        {
            throw new ArgumentException($"A value of the kind {format.Kind} has no part {part}.", nameof(part));
        }

        OutputColumnName = outputColumnName;
        InputColumnName = inputColumnName;
        Format = format;
        Part = part;
    }

    /// <summary>The column that is added: text for <see cref="ValuePart.Weekday"/>, else floats.</summary>
    public string OutputColumnName { get; }

    /// <summary>The column that is read.</summary>
    public string InputColumnName { get; }

    /// <summary>How the input is written.</summary>
    public ValueFormat Format { get; }

    /// <summary>What is made of each value.</summary>
    public ValuePart Part { get; }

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

    internal static bool HasPart(ValueKind kind, ValuePart part) =>
        part switch
        {
            ValuePart.Amount => true,
            ValuePart.DaysFromJanuary or ValuePart.DaysFromApril or ValuePart.Weekday => kind == ValueKind.Date,
            ValuePart.HoursFromMidnight or ValuePart.HoursFromSix => kind != ValueKind.Number,
            _ => false,
        };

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
