using System.Text.RegularExpressions;

namespace ChoquetML.Parsing;

/// <summary>
/// Reads a cell as a number and a remainder. The remainder is a unit, the other end of a range, or a remark such as "about" or "+".
/// </summary>
internal static partial class Remainders
{
    /// <summary>The cell's number in a column's unit: of a range, its middle.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char decimalMark, string unit, out double value)
    {
        value = double.NaN;
        if (Split(text, decimalMark) is not var (low, high))
        {
            return false;
        }

        double from = low.Number * UnitScales.Factor(low.Unit.Length > 0 ? low.Unit : high.Unit, unit);
        double to = high.Number * UnitScales.Factor(high.Unit.Length > 0 ? high.Unit : low.Unit, unit);
        value = (from + to) / 2;
        return from <= to;
    }

    /// <summary>The unit of the cell's number, which may be empty; null if it has no number.</summary>
    public static string? UnitOf(string text) =>
        (Split(text, '.') ?? Split(text, ',')) is var (low, high) ? (high.Unit.Length > 0 ? high : low).Unit : null;

    /// <summary>Whether a cell only fills the place of a value, as a dash does.</summary>
    public static bool IsPlaceholder(ReadOnlySpan<char> text) => Placeholder().IsMatch(text);

    /// <summary>The two ends of a range. A single number is both.</summary>
    private static (Quantity Low, Quantity High)? Split(ReadOnlySpan<char> text, char decimalMark)
    {
        if (text.Length > NumberText.LongestDecorated || !NumberText.Narrow(text).ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        string bare = Remark().Replace(NumberText.Narrow(text).ToString(), "").Trim();
        if (Read(bare, decimalMark) is { } only)
        {
            return (only, only);
        }

        return
            RangeMark().Split(bare) is [var first, var last]
            && Read(first, decimalMark) is { } low
            && Read(last, decimalMark) is { } high
            ? (low, high)
            : null;
    }

    private static Quantity? Read(string text, char decimalMark) =>
        Scale().Match(text) is { Success: true } scale
            ? Read(text[..scale.Index], decimalMark) is { Unit: "" } rating
                ? rating with
                {
                    Unit = $"/{scale.Groups[1].Value}",
                }
                : null
            : NumberText.TryParse(text, decimalMark, 0, out double number, out var unit)
                ? new Quantity(number, unit.ToString())
                : null;

    // The top of a rating's scale, as in 4.1/5, serves as its unit.
    [GeneratedRegex("(?: ?/ ?| out of )(5|10|100)$")]
    private static partial Regex Scale();

    [GeneratedRegex(
        @"^(?:[<>≤≥~≈]=?|(?:about|approx|around|ca|circa|over|under|above|below|less than|more than|up to|max|min)\b\.?)"
            + @"|(?<=[0-9%KM]) ?\+(?![0-9])(?= |$|\p{L})|(?: ?plus| or (?:more|less|fewer)| and (?:over|under|up)|[*†‡?]+|(?<=.)[(\[].*|(?<=[\p{L} ])@.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Remark();

    [GeneratedRegex(@"(?<=[^ ])(?: ?[-—~] ?| to )")]
    private static partial Regex RangeMark();

    [GeneratedRegex(
        @"^(?:[-–—−._*?/x ]+|n[./]?[ad]\.?|nil|none|null|nan|unknown|missing|tb[acd]|refused"
            + @"|no (?:data|answer)|don't know|prefer not to (?:say|answer)|not (?:available|applicable|known|given|stated|reported))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Placeholder();

    private readonly record struct Quantity(double Number, string Unit);
}
