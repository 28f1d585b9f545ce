namespace ChoquetML;

/// <summary>What the cells of a column stand for.</summary>
public enum ValueKind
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
