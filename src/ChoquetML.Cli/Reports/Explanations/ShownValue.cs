using System.Globalization;
using System.Text.Json.Nodes;
using ChoquetML.Cli.Input.Tables;

namespace ChoquetML.Cli.Reports.Explanations;

/// <summary>A feature's value as its column would have it: a date as a date, a price with its currency.</summary>
/// <param name="Text">For people.</param>
/// <param name="Json">A number for numbers, without their unit; else the text.</param>
internal sealed record ShownValue(string Text, JsonNode? Json)
{
    private const double Millisecond = 0.001;
    private const double LargestExact = 1e27;
    private const int DecimalsOfCycle = 2;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly double[] Steps = [TimeSpan.SecondsPerDay, TimeSpan.SecondsPerMinute, 1];

    public static ShownValue Of(string text) => new(text, text);

    public static ShownValue Of(float value, ColumnConversion? conversion) =>
        conversion switch
        {
            null => Plain(value),
            { Part: not ValuePart.Amount } => Plain(MathF.Round(value, DecimalsOfCycle)),
            { Format.Kind: ValueKind.Number } => WithUnit(Shifted(value, conversion.Format.Origin), conversion.Format.Unit),
            { Format.Kind: ValueKind.Date } => Of(DateOf(value, (double)conversion.Format.Origin)),
            _ => Of(TimeOf(value)),
        };

    /// <summary>A time of day, from its distances to midnight and to 06:00. It is in the morning if it is near the latter.</summary>
    public static ShownValue OfClock(float hoursFromMidnight, float hoursFromSix)
    {
        double hours = hoursFromSix <= TimeSpan.HoursPerDay / 4 ? hoursFromMidnight : TimeSpan.HoursPerDay - hoursFromMidnight;
        return Of(TimeOf((float)Math.Round(hours * TimeSpan.SecondsPerHour)));
    }

    private static ShownValue Plain(float value) => new(value.ToString(Invariant), Reports.Json.Number(value));

    private static ShownValue Shifted(float value, decimal origin)
    {
        if (origin == 0 || !(Math.Abs(value) < LargestExact))
        {
            return Plain(value);
        }

        decimal whole = origin + (float.IsInteger(value) ? (decimal)(double)value : (decimal)value);
        return new(whole.ToString(Invariant), whole);
    }

    private static ShownValue WithUnit(ShownValue number, string unit) =>
        number with
        {
            Text = unit switch
            {
                "" or "%" => number.Text + unit,
                [.., var last] when char.GetUnicodeCategory(last) == UnicodeCategory.CurrencySymbol => unit + number.Text,
                _ => $"{number.Text} {unit}",
            },
        };

    // The model holds days as a float, so the date is given no more finely than that can tell.
    private static string DateOf(float days, double origin)
    {
        double seconds = origin + (days * (double)TimeSpan.SecondsPerDay);
        double error = (MathF.BitIncrement(Math.Abs(days)) - Math.Abs(days)) * TimeSpan.SecondsPerDay;
        double step = Steps.FirstOrDefault(each => Math.Abs(Math.IEEERemainder(seconds, each)) <= error, Millisecond);
        var date = UnixTime.ToDate((Math.Round(seconds / step) * step) + (Millisecond / 2));
        return date.ToString(
            step switch
            {
                TimeSpan.SecondsPerDay => "yyyy-MM-dd",
                TimeSpan.SecondsPerMinute => "yyyy-MM-dd HH:mm",
                _ => "yyyy-MM-dd HH:mm:ss.FFF",
            },
            Invariant
        );
    }

    private static string TimeOf(float seconds)
    {
        double size = Math.Round(Math.Abs((double)seconds), DecimalsOfCycle);
        double hours = Math.Floor(size / TimeSpan.SecondsPerHour);
        double minutes = Math.Floor(size % TimeSpan.SecondsPerHour / TimeSpan.SecondsPerMinute);
        return string.Create(
            Invariant,
            $"{(seconds < 0 ? "-" : "")}{hours:00}:{minutes:00}:{size % TimeSpan.SecondsPerMinute:00.##}"
        );
    }
}
