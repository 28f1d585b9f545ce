namespace ChoquetML.Data.Formats;

/// <summary>Writes the dates, times and durations of typed formats so that they can be read in one way only.</summary>
internal static class IsoText
{
    public static string Of(DateTime moment, bool withTime) =>
        moment.ToString(withTime ? "yyyy-MM-dd'T'HH:mm:ss.FFFFFFF" : "yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>An instant, with Z for UTC.</summary>
    public static string Of(DateTimeOffset instant) =>
        Of(instant.DateTime, withTime: true)
        + (instant.Offset == TimeSpan.Zero ? "Z" : instant.ToString("zzz", CultureInfo.InvariantCulture));

    /// <summary>A time of day or a duration, as hours:minutes:seconds. The hours may pass 24.</summary>
    public static string Of(TimeSpan span)
    {
        var length = span.Duration();
        var withinHour = new TimeOnly(length.Ticks % TimeSpan.TicksPerHour);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{(span < TimeSpan.Zero ? "-" : "")}{length.Ticks / TimeSpan.TicksPerHour:00}:{withinHour:mm:ss.FFFFFFF}"
        );
    }
}
