namespace ChoquetML.Featurization;

/// <summary>A period after which dates come round again.</summary>
/// <param name="Length">Its length in seconds.</param>
/// <param name="Parts">The features that place a date in it.</param>
/// <param name="Divisions">Into how many equal stretches to cut it, coarsely and finely, to see whether the label follows it.</param>
internal sealed record Cycle(double Length, ValuePart[] Parts, int[] Divisions)
{
    public static readonly Cycle Day = new(Seconds.PerDay, [ValuePart.HoursFromMidnight, ValuePart.HoursFromSix], [4, 24]);
    public static readonly Cycle Week = new(Seconds.PerWeek, [ValuePart.Weekday], [7]);
    public static readonly Cycle Year = new(Seconds.PerYear, [ValuePart.DaysFromJanuary, ValuePart.DaysFromApril], [4, 12]);

    // Over a shorter stretch, the position in time says all that the cycle would.
    private const double ShareToSpan = 0.75;

    // Monthly figures are dated on a first, a fifteenth or a last day.
    private const int DaysOfMonthlyFigures = 4;
    private const double SpanOfMonthlyFigures = 60 * Seconds.PerDay;

    /// <summary>The cycles that some dates go round, and in which they differ.</summary>
    /// <param name="dates">Seconds since 1970.</param>
    public static IEnumerable<Cycle> SpannedBy(double[] dates)
    {
        double span = dates.Length == 0 ? 0 : dates.Max() - dates.Min();
        bool HasMoreThan<T>(int count, Func<DateTime, T> part) =>
            dates.Select(date => part(ToDate(date))).Distinct().Skip(count).Any();

        if (span >= ShareToSpan * Year.Length && HasMoreThan(1, date => date.Month))
        {
            yield return Year;
        }

        bool isMonthly = span >= SpanOfMonthlyFigures && !HasMoreThan(DaysOfMonthlyFigures, date => date.Day);
        if (span >= Week.Length && !isMonthly && HasMoreThan(1, date => date.DayOfWeek))
        {
            yield return Week;
        }

        if (span >= ShareToSpan * Day.Length && HasMoreThan(1, date => date.TimeOfDay))
        {
            yield return Day;
        }
    }

    /// <summary>Whether times fit on a clock and reach its second half, so that they may pass midnight.</summary>
    public static bool AreTimesOfDay(double[] times) =>
        times.Length > 0 && times.Min() >= 0 && times.Max() >= Day.Length / 2 && times.Max() <= Day.Length;

    /// <summary>The date for some seconds since 1970, or the nearest one that exists.</summary>
    private static DateTime ToDate(double seconds)
    {
        double ticks = DateTime.UnixEpoch.Ticks + (seconds * TimeSpan.TicksPerSecond);
        return ticks <= 0 ? DateTime.MinValue
            : ticks >= DateTime.MaxValue.Ticks ? DateTime.MaxValue
            : DateTime.UnixEpoch.AddSeconds(seconds);
    }

    /// <summary>The stretch, from 0, that a date falls in.</summary>
    public int StretchOf(double date, int stretches) =>
        (int)(((long)Math.Floor(date / (Length / stretches)) % stretches + stretches) % stretches);
}
