namespace ChoquetML.Cli.Models;

/// <summary>A period after which dates come round again.</summary>
/// <param name="Seconds">Its length.</param>
/// <param name="Parts">The features that place a date in it.</param>
/// <param name="Divisions">Into how many equal stretches to cut it, coarsely and finely, to see whether the label follows it.</param>
internal sealed record Cycle(double Seconds, ValuePart[] Parts, int[] Divisions)
{
    public static readonly Cycle Day = new(
        TimeSpan.SecondsPerDay,
        [ValuePart.HoursFromMidnight, ValuePart.HoursFromSix],
        [4, 24]
    );
    public static readonly Cycle Week = new(7 * TimeSpan.SecondsPerDay, [ValuePart.Weekday], [7]);
    public static readonly Cycle Year = new(
        365.2425 * TimeSpan.SecondsPerDay,
        [ValuePart.DaysFromJanuary, ValuePart.DaysFromApril],
        [4, 12]
    );

    // Over a shorter stretch, the position in time says all that the cycle would.
    private const double ShareToSpan = 0.75;

    // Monthly figures are dated on a first, a fifteenth or a last day.
    private const int DaysOfMonthlyFigures = 4;
    private const double SpanOfMonthlyFigures = 60 * TimeSpan.SecondsPerDay;

    /// <summary>The cycles that some dates go round, and in which they differ.</summary>
    /// <param name="dates">Seconds since 1970.</param>
    public static IEnumerable<Cycle> SpannedBy(double[] dates)
    {
        double span = dates.Length == 0 ? 0 : dates.Max() - dates.Min();
        bool HasMoreThan<T>(int count, Func<DateTime, T> part) =>
            dates.Select(date => part(ToDate(date))).Distinct().Skip(count).Any();

        if (span >= ShareToSpan * Year.Seconds && HasMoreThan(1, date => date.Month))
        {
            yield return Year;
        }

        bool isMonthly = span >= SpanOfMonthlyFigures && !HasMoreThan(DaysOfMonthlyFigures, date => date.Day);
        if (span >= Week.Seconds && !isMonthly && HasMoreThan(1, date => date.DayOfWeek))
        {
            yield return Week;
        }

        if (span >= ShareToSpan * Day.Seconds && HasMoreThan(1, date => date.TimeOfDay))
        {
            yield return Day;
        }
    }

    /// <summary>Whether times fit on a clock and reach its second half, so that they may pass midnight.</summary>
    public static bool AreTimesOfDay(double[] times) =>
        times.Length > 0 && times.Min() >= 0 && times.Max() >= Day.Seconds / 2 && times.Max() <= Day.Seconds;

    /// <summary>The date for some seconds since 1970, or the nearest one that exists.</summary>
    public static DateTime ToDate(double seconds)
    {
        double ticks = DateTime.UnixEpoch.Ticks + (seconds * TimeSpan.TicksPerSecond);
        return ticks <= 0 ? DateTime.MinValue
            : ticks >= DateTime.MaxValue.Ticks ? DateTime.MaxValue
            : DateTime.UnixEpoch.AddSeconds(seconds);
    }

    /// <summary>The stretch, from 0, that a date falls in.</summary>
    public int StretchOf(double date, int stretches) =>
        (int)(((long)Math.Floor(date / (Seconds / stretches)) % stretches + stretches) % stretches);
}
