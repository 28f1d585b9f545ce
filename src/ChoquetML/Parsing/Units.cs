using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ChoquetML.Parsing;

/// <summary>Finds the unit or currency beside a number, and compares units.</summary>
internal static partial class Units
{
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

    public static bool IsCurrencySign(ReadOnlySpan<char> text) =>
        text is [var sign] && char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol;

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
    [GeneratedRegex(
        @"^(?:[A-Z]{0,3}\p{Sc}|%|USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|RMB|INR|BRL|MXN|SEK|NOK|DKK|PLN|CZK|HUF|RUB|ZAR|SGD|HKD|KRW|TRY|AED|(?:Rs|Rp|kr|Fr)\.?)(?= ?[-+(]?[.,]?[0-9])"
    )]
    private static partial Regex Prefix();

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

    private static readonly Dictionary<string, double> Multipliers = new()
    {
        [""] = 1,
        ["k"] = 1e3,
        ["K"] = 1e3,
        ["M"] = 1e6,
        ["bn"] = 1e9,
    };

    private static readonly Dictionary<char, double> Prefixes = new()
    {
        ['n'] = 1e-9,
        ['µ'] = 1e-6,
        ['μ'] = 1e-6,
        ['u'] = 1e-6,
        ['m'] = 1e-3,
        ['c'] = 1e-2,
        ['d'] = 1e-1,
        ['h'] = 1e2,
        ['k'] = 1e3,
        ['K'] = 1e3,
        ['M'] = 1e6,
        ['G'] = 1e9,
        ['T'] = 1e12,
    };

    private static readonly string[] Prefixable =
    [
        "g",
        "m",
        "l",
        "s",
        "W",
        "Wh",
        "V",
        "A",
        "Ah",
        "Hz",
        "J",
        "Pa",
        "N",
        "bps",
        "cal",
    ];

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
        ("lakh lac", "", 1e5), ("crore", "", 1e7), ("thousand", "", 1e3), ("million", "", 1e6), ("billion", "", 1e9),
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
        if (Multipliers.TryGetValue(name, out double multiplier))
        {
            return ("", multiplier);
        }

        string singular = Units.Singular(name).ToString();
        return Named.TryGetValue(name, out var scale) || Named.TryGetValue(singular, out scale)
            ? scale
            : Prefixed(name) ?? Prefixed(singular);
    }

    private static (string Base, double Size)? Prefixed(string name)
    {
        static string? BaseOf(string text) =>
            Array.Find(Prefixable, each => each.Equals(text, StringComparison.OrdinalIgnoreCase));

        return BaseOf(name) is { } whole ? (whole, 1)
            : name.Length > 1 && Prefixes.TryGetValue(name[0], out double size) && BaseOf(name[1..]) is { } rest ? (rest, size)
            : null;
    }
}
