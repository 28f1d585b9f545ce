namespace ChoquetML.Parsing;

/// <summary>A date and time that says how far its clock is ahead of UTC.</summary>
/// <param name="Written">The seconds since 1970 on that clock.</param>
/// <param name="Offset">How far, in seconds.</param>
/// <param name="NamesUtc">Whether it says Z, which tells nothing of a place, while +00:00 may be London.</param>
internal readonly record struct Timestamp(double Written, int Offset, bool NamesUtc);

/// <summary>The clock of a column of dates: one time zone, or each row's own. A zone is kept as a table, since hosts differ in theirs.</summary>
/// <param name="Seen">The offsets that training had. A date with one of them, unless it is 0, is on this clock as written.</param>
/// <param name="Offsets">The zone's offsets, one after the other; none if there is no one zone.</param>
/// <param name="Changes">The moments of UTC between those offsets.</param>
internal sealed record ColumnClock(double[] Seen, double[] Offsets, double[] Changes)
{
    public const int LargestOffset = 14 * Seconds.PerHour;

    private const int YearsAround = 40;
    private const int YearsToCompare = 10;
    private const int StepOfChanges = 15 * Seconds.PerMinute;

    // No zone has rules further from 1970.
    private const double Horizon = 200 * Seconds.PerYear;

    public static ColumnClock AsWritten { get; } = new([], [], []);

    public static ColumnClock Fixed(double offset) => new([], [offset], []);

    /// <summary>The zone that explains all the offsets, with its summer time. If there is none, the rows are of several places.</summary>
    public static ColumnClock Of(Timestamp[] stamps) =>
        InOneZone(stamps) ?? InOneZone(Array.FindAll(stamps, stamp => !stamp.NamesUtc)) ?? new(OffsetsOf(stamps), [], []);

    public static double ReadOffset(ModelReader reader) => reader.Number("zones", -LargestOffset, LargestOffset);

    public static ColumnClock Read(ModelReader reader)
    {
        double[] ReadOffsets() => reader.Array<double>("zones", null, -Seconds.PerDay, Seconds.PerDay);

        var clock = new ColumnClock(ReadOffsets(), ReadOffsets(), reader.Array<double>("zones", null));
        ModelReader.Require(clock.Changes.Length == Math.Max(0, clock.Offsets.Length - 1), "zones");
        return clock;
    }

    public void Write(ModelWriter writer, bool onlyOffset)
    {
        if (onlyOffset)
        {
            writer.Number(Offsets[0]);
            return;
        }

        writer.Array<double>(Seen);
        writer.Array<double>(Offsets);
        writer.Array<double>(Changes);
    }

    /// <summary>The seconds since 1970 on this clock; null if it takes the local hour, which UTC does not tell.</summary>
    public double? ToLocal(double written, double offset)
    {
        bool isSeen = Seen.AsSpan().Contains(offset);
        if (Offsets.Length == 0 || (isSeen && offset != 0))
        {
            return !isSeen && offset == 0 && Seen.Length > 0 ? null : written;
        }

        int place = Changes.AsSpan().BinarySearch(written - offset);
        return written + (Offsets[place < 0 ? ~place : place + 1] - offset);
    }

    private static double[] OffsetsOf(Timestamp[] stamps) => [.. stamps.Select(stamp => (double)stamp.Offset).Distinct().Order()];

    private static ColumnClock? InOneZone(Timestamp[] stamps)
    {
        double[] seen = OffsetsOf(stamps);
        if (seen is [] or [0])
        {
            return seen is [] ? AsWritten : Fixed(0);
        }

        // A winter's rows do not show whether a summer time follows, so the rule of the most zones is taken.
        double day = Math.Floor(Math.Clamp(stamps[0].Written, -Horizon, Horizon) / Seconds.PerDay) * Seconds.PerDay;
        var seasons = Enumerable.Range(-4 * YearsToCompare, 8 * YearsToCompare).Select(n => day + (n * Seconds.PerYear / 4));
        var zones = TimeZoneInfo
            .GetSystemTimeZones(skipSorting: true)
            .Where(zone => Array.TrueForAll(stamps, stamp => OffsetAt(zone, stamp.Written - stamp.Offset) == stamp.Offset))
            .OrderBy(zone => zone.Id, StringComparer.Ordinal)
            .GroupBy(zone => string.Join(' ', seasons.Select(moment => OffsetAt(zone, moment))))
            .MaxBy(alike => alike.Count());
        return zones is not null ? Tabulate(zones.First(), day, seen)
            : seen is [var only] ? Fixed(only)
            : null;
    }

    private static ColumnClock Tabulate(TimeZoneInfo zone, double day, double[] seen)
    {
        const double Reach = YearsAround * 365.0 * Seconds.PerDay;
        double moment = day - Reach;
        List<double> offsets = [OffsetAt(zone, moment)];
        List<double> changes = [];
        while (moment < day + Reach)
        {
            moment += OffsetAt(zone, moment + Seconds.PerDay) == offsets[^1] ? Seconds.PerDay : StepOfChanges;
            if (OffsetAt(zone, moment) != offsets[^1])
            {
                offsets.Add(OffsetAt(zone, moment));
                changes.Add(moment);
            }
        }

        return new(seen, [.. offsets], [.. changes]);
    }

    private static double OffsetAt(TimeZoneInfo zone, double utc) =>
        zone.GetUtcOffset(DateTime.UnixEpoch.AddSeconds(Math.Clamp(utc, -Horizon, Horizon))).TotalSeconds;
}
