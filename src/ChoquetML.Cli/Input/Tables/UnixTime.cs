namespace ChoquetML.Cli.Input.Tables;

internal static class UnixTime
{
    /// <summary>The date for some seconds since 1970, or the nearest one that exists.</summary>
    public static DateTime ToDate(double seconds)
    {
        double ticks = DateTime.UnixEpoch.Ticks + (seconds * TimeSpan.TicksPerSecond);
        return ticks <= 0 ? DateTime.MinValue
            : ticks >= DateTime.MaxValue.Ticks ? DateTime.MaxValue
            : DateTime.UnixEpoch.AddSeconds(seconds);
    }
}
