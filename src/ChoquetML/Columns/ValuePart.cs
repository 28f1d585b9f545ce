namespace ChoquetML;

/// <summary>What a <see cref="ColumnConversion"/> makes of a value.</summary>
/// <remarks>
/// A cycle takes two parts: the distances around it from two points a quarter turn apart. Together they tell all its points
/// apart, and keep December beside January and 23:59 beside 00:00.
/// </remarks>
public enum ValuePart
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
