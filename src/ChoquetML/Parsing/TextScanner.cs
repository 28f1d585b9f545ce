using System.Globalization;

namespace ChoquetML.Parsing;

/// <summary>Takes pieces off the front of a text.</summary>
internal ref struct TextScanner(ReadOnlySpan<char> text)
{
    private const int MostDigits = 9;

    public ReadOnlySpan<char> Rest { get; private set; } = text;

    public readonly bool IsAtEnd => Rest.IsEmpty;

    /// <summary>The next character, or 0 at the end.</summary>
    public readonly char Next => IsAtEnd ? '\0' : Rest[0];

    public static int NumberOf(ReadOnlySpan<char> digits) => int.Parse(digits, NumberStyles.None, CultureInfo.InvariantCulture);

    /// <summary>Takes the next character if it is one of these.</summary>
    public bool Take(string anyOf)
    {
        bool found = !IsAtEnd && anyOf.Contains(Rest[0]);
        Rest = found ? Rest[1..] : Rest;
        return found;
    }

    /// <summary>Takes a word of any case, unless more letters follow it.</summary>
    public bool TakeWord(string word)
    {
        bool found =
            Rest.StartsWith(word, StringComparison.OrdinalIgnoreCase)
            && (Rest.Length == word.Length || !char.IsLetter(Rest[word.Length]));
        Rest = found ? Rest[word.Length..] : Rest;
        return found;
    }

    public void SkipSpaces() => Rest = Rest.TrimStart(' ');

    public ReadOnlySpan<char> TakeDigits() =>
        TakeFirst(Rest.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? end : Rest.Length);

    public ReadOnlySpan<char> TakeLetters()
    {
        int end = 0;
        while (end < Rest.Length && char.IsLetter(Rest[end]))
        {
            end++;
        }

        return TakeFirst(end);
    }

    /// <summary>Takes a run of digits, and gives its number if it has a fitting length.</summary>
    public int? TakeNumber(int fewestDigits = 1, int mostDigits = MostDigits)
    {
        var digits = TakeDigits();
        return digits.Length >= fewestDigits && digits.Length <= mostDigits ? NumberOf(digits) : null;
    }

    /// <summary>Takes a decimal mark and the digits after it, if they come next.</summary>
    public double? TakeFraction()
    {
        if (Rest is not ['.' or ',', >= '0' and <= '9', ..])
        {
            return null;
        }

        TakeFirst(1);
        var digits = TakeDigits();
        digits = digits[..Math.Min(digits.Length, MostDigits)];
        return NumberOf(digits) / Math.Pow(10, digits.Length);
    }

    private ReadOnlySpan<char> TakeFirst(int count)
    {
        var taken = Rest[..count];
        Rest = Rest[count..];
        return taken;
    }
}
