using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ChoquetML.Columns;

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
