namespace ChoquetML.Columns;

/// <summary>Dates and times are held in seconds.</summary>
internal static class Seconds
{
    public const int PerMinute = 60;
    public const int PerHour = 60 * PerMinute;
    public const int PerDay = 24 * PerHour;
    public const int PerWeek = 7 * PerDay;

    /// <summary>The Gregorian calendar's mean year.</summary>
    public const double PerYear = 365.2425 * PerDay;

    public static double Since1970(DateTime moment) => (moment - DateTime.UnixEpoch).TotalSeconds;
}
