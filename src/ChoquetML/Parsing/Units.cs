using System.Buffers;

namespace ChoquetML.Parsing;

/// <summary>Finds the unit or currency beside a number, and compares units.</summary>
internal static partial class Units
{
    private const string Currencies =
        @"[A-Z]{0,3}\p{Sc}|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|RMB|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|RUB|ZAR|SGD|HKD|KRW|TRY|AED|(?:Rs|Rp|kr|Fr)\.?";

    private static readonly SearchValues<char> InNumber = SearchValues.Create("0123456789.,' +-");
    private static readonly SearchValues<char> InExponent = SearchValues.Create("0123456789 +-");

    /// <summary>Cuts the unit off a text, and returns it; it is empty if there is none.</summary>
    /// <param name="text">The text, and afterwards its number.</param>
    /// <param name="factor">What that number is to be multiplied by: 1000 for $33k, and 1 unless there is a currency.</param>
    public static ReadOnlySpan<char> Take(scoped ref ReadOnlySpan<char> text, out double factor)
    {
        factor = 1;
        if (!text.ContainsAnyInRange('0', '9'))
        {
            return default;
        }

        var prefix = TakePrefix(ref text);
        var suffix = TakeSuffix(ref text);
        if (prefix.IsEmpty || suffix.IsEmpty)
        {
            return prefix.IsEmpty ? suffix : prefix;
        }

        factor = suffix switch
        {
            "k" or "K" => 1e3,
            "m" or "M" => 1e6,
            "B" or "bn" => 1e9,
            _ => 1,
        };
        return factor == 1 ? $"{prefix} {suffix}" : prefix;
    }

    public static bool IsCurrency(ReadOnlySpan<char> text) => Currency().IsMatch(text);

    /// <summary>Whether two spellings are one unit, as "kg" and "Kg" or "day" and "days" are, but "mW" and "MW" are not.</summary>
    public static bool AreSame(ReadOnlySpan<char> one, ReadOnlySpan<char> other)
    {
        one = Singular(one);
        other = Singular(other);
        bool caseMatters = one is [_] or ['m' or 'M', _];
        return one.Equals(other, caseMatters ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
    }

    private static ReadOnlySpan<char> TakePrefix(scoped ref ReadOnlySpan<char> text)
    {
        var whole = text;
        var matches = Prefix().EnumerateMatches(whole);
        int length = !char.IsAsciiDigit(whole[0]) && matches.MoveNext() ? matches.Current.Length : 0;
        text = whole[length..].TrimStart(' ');
        return whole[..length];
    }

    private static ReadOnlySpan<char> TakeSuffix(scoped ref ReadOnlySpan<char> text)
    {
        var whole = text;
        int end = whole.IndexOfAnyExcept(InNumber) is >= 0 and int other ? other : whole.Length;
        if (whole[end..] is ['e' or 'E', '+' or '-' or (>= '0' and <= '9'), ..])
        {
            end += whole[(end + 1)..].IndexOfAnyExcept(InExponent) is >= 0 and int after ? after + 1 : whole.Length - end;
        }

        bool isOrdinal = whole[end..] is "st" or "nd" or "rd" or "th" && whole[..end] is [.., not ' '];
        if (end == whole.Length || isOrdinal || !Suffix().IsMatch(whole[end..]))
        {
            return default;
        }

        text = whole[..end].TrimEnd(' ');
        return whole[end..];
    }

    public static ReadOnlySpan<char> Singular(ReadOnlySpan<char> unit) =>
        unit.TrimEnd('.') is [_, not '/', .., 's' or 'S'] plural && plural[^2] != '/' ? plural[..^1] : unit.TrimEnd('.');

    // Letters before digits usually make a code, such as C85, so only the signs and names of currencies count.
    [GeneratedRegex($"^(?:{Currencies}|%)(?= ?[-+(]?[.,]?[0-9])")]
    private static partial Regex Prefix();

    [GeneratedRegex($@"^(?:{Currencies}|zł|Kč|Ft|lei|лв\.?)$")]
    private static partial Regex Currency();

    [GeneratedRegex(
        @"^(?:[%‰""]|[A-Z]{0,3}\p{Sc}|°|(?:° ?|[\p{Sc}%]?/)?[\p{L}℃℉]{1,12}(?:[/ ·]\p{L}{1,8})?(?:[²³.]|(?<=[mM]|ft|in)[23])?)$"
    )]
    private static partial Regex Suffix();
}

/// <summary>Converts between the units of one quantity. They are listed here, so that a saved model always reads the same.</summary>
internal static class UnitScales
{
    private const double Foot = 0.3048;
    private const double Pound = 453.59237;

    private static readonly string[] Prefixable = "g m l s W Wh V A Ah Hz J Pa N bps cal".Split(' ');

    // csharpier-ignore
    private static readonly Dictionary<string, (string Base, double Size)> Named = new (string Names, string Base, double Size)[]
    {
        ("gm gram", "g", 1), ("kilo kilogram", "g", 1e3), ("ton tonne", "g", 1e6), ("lb pound", "g", Pound), ("oz ounce", "g", Pound / 16),
        ("meter metre", "m", 1), ("in inch inche \"", "m", Foot / 12), ("ft foot feet", "m", Foot), ("yd yard", "m", 3 * Foot),
        ("mi mile", "m", 5280 * Foot), ("m² m2 sqm", "m²", 1), ("ft² ft2 sqft", "m²", Foot * Foot), ("sqyd", "m²", 9 * Foot * Foot),
        ("acre", "m²", 43_560 * Foot * Foot), ("ha hectare", "m²", 1e4), ("km² km2", "m²", 1e6),
        ("liter litre ltr", "l", 1), ("ml cc", "l", 1e-3), ("km/h kmh kph", "km/h", 1), ("mph", "km/h", 5.28 * Foot), ("m/s", "km/h", 3.6),
        ("sec second", "s", 1), ("min minute", "s", Seconds.PerMinute), ("h hr hour", "s", Seconds.PerHour), ("day", "s", Seconds.PerDay),
        ("wk week", "s", Seconds.PerWeek), ("mo month", "s", Seconds.PerYear / 12), ("yr year", "s", Seconds.PerYear),
        ("byte", "B", 1), ("kb", "B", 1e3), ("mb", "B", 1e6), ("gb", "B", 1e9), ("tb", "B", 1e12),
        ("kib", "B", 1L << 10), ("mib", "B", 1L << 20), ("gib", "B", 1L << 30), ("tib", "B", 1L << 40),
        ("lakh lac", "", 1e5), ("crore", "", 1e7), ("thousand", "", 1e3), ("million", "", 1e6), ("billion bn", "", 1e9),
        ("trillion tn", "", 1e12),
    }
        .SelectMany(row => row.Names.Split(' ').Select(name => (name, (row.Base, row.Size))))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>What takes a number from one unit to another; NaN if they measure different things. No unit means the other.</summary>
    public static double Factor(string from, string to) =>
        from.Length == 0 || Units.AreSame(from, to) ? 1
        : ScaleOf(from) is { } one && ScaleOf(to) is { } other && one.Base == other.Base ? one.Size / other.Size
        : double.NaN;

    /// <summary>Whether a unit only stands for zeros, as the k of 12k does.</summary>
    public static bool IsMultiplier(string unit) => unit.Length > 0 && ScaleOf(unit)?.Base == "";

    private static (string Base, double Size)? ScaleOf(string unit)
    {
        string name = unit.Replace(" ", "", StringComparison.Ordinal).TrimEnd('.');
        if (name is "" or "k" or "K" or "M" or "B" or "T")
        {
            return ("", name is "" ? 1 : SizeOf(name is "B" ? 'G' : name[0]));
        }

        string singular = Units.Singular(name).ToString();
        return Named.TryGetValue(name, out var scale) || Named.TryGetValue(singular, out scale) ? scale
            : Units.IsCurrency(name) ? (name, 1)
            : name is [.. var currency, 'T'] && Units.IsCurrency(currency) ? (currency, SizeOf('T'))
            : Prefixed(name) ?? Prefixed(singular);
    }

    private static (string Base, double Size)? Prefixed(string name)
    {
        static string? BaseOf(string text) =>
            Array.Find(Prefixable, each => each.Equals(text, StringComparison.OrdinalIgnoreCase));

        return BaseOf(name) is { } whole ? (whole, 1)
            : name.Length > 1 && SizeOf(name[0]) is > 0 and var size && BaseOf(name[1..]) is { } rest ? (rest, size)
            : null;
    }

    private static double SizeOf(char prefix) =>
        prefix switch
        {
            'n' => 1e-9,
            'µ' or 'μ' or 'u' => 1e-6,
            'm' => 1e-3,
            'c' => 1e-2,
            'd' => 1e-1,
            'h' => 1e2,
            'k' or 'K' => 1e3,
            'M' => 1e6,
            'G' => 1e9,
            'T' => 1e12,
            _ => 0,
        };
}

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

    /// <summary>The stars or question marks in place of a number's whole digits: 2 in 6** and in 1,2**, but none in 0.45**.</summary>
    public static int MaskLength(ReadOnlySpan<char> text, char decimalMark)
    {
        var whole = text.LastIndexOf(decimalMark) is > 0 and int point && !char.IsLetter(text[point - 1]) ? text[..point] : text;
        int first = whole.IndexOfAny('*', '?');
        return first > 0 && whole[..first].TrimEnd(",.") is [.., >= '0' and <= '9'] ? whole.Count(whole[first]) : 0;
    }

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
            + @"|(?<=[0-9%KMBT]) ?\+(?![0-9])(?= |$|\p{L})|(?: ?plus| or (?:more|less|fewer)| and (?:over|under|up)|[*†‡?]+|(?<=.)[(\[].*|(?<=[\p{L} ])@.*)$",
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
