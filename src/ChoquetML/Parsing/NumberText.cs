namespace ChoquetML.Parsing;

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static class NumberText
{
    /// <summary>Longer texts are read only if they are plain numbers.</summary>
    public const int LongestDecorated = 64;

    private const int DigitsInGroup = 3;
    private const int MostExactDigits = 15;
    private const double FirstInexactWhole = 1e15;
    private const double BeyondDecimal = 1e28;
    private const NumberStyles Unsigned = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int FullWidthShift = 0xFEE0;

    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    /// <summary>Reads a number less an origin, and gives the unit written before or after it.</summary>
    public static bool TryParse(
        ReadOnlySpan<char> text,
        char decimalMark,
        decimal origin,
        out double value,
        out ReadOnlySpan<char> unit
    )
    {
        unit = default;
        var format = decimalMark == ',' ? DecimalComma : NumberFormatInfo.InvariantInfo;
        if (TryParseDigits(text, NumberStyles.Float, format, origin, out value))
        {
            return true;
        }

        if (text.Length is 0 or > LongestDecorated)
        {
            return false;
        }

        var rest = Narrow(text);
        int? outerSign = TakeSign(ref rest);
        if (outerSign < 0 && Units.IsCurrency(rest.Trim()))
        {
            // Accountants write no money as "$ -".
            unit = rest.Trim();
            value = 0 - (double)origin;
            return true;
        }

        unit = Units.Take(ref rest, out double factor);
        int sign = outerSign ?? TakeSign(ref rest) ?? 1;
        if (rest.Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            value = sign * double.PositiveInfinity;
            return true;
        }

        Span<char> buffer = stackalloc char[LongestDecorated];
        var digits = WithoutGroupMarks(rest, decimalMark, buffer);
        bool parsed = TryParseDigits(digits, Unsigned, format, sign * origin / (decimal)factor, out value);
        value *= sign * factor;
        return parsed;
    }

    /// <summary>Quickly reads the commonest numbers: a minus sign, digits and a decimal mark.</summary>
    /// <remarks>15 digits and a power of ten are both exact as doubles, so their quotient is what <c>double.Parse</c> gives.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParseShort(ReadOnlySpan<char> text, char decimalMark, out double value)
    {
        bool isNegative = text is ['-', ..];
        var digits = isNegative ? text[1..] : text;
        long whole = 0;
        long divisor = 0;
        value = 0;
        if (digits.Length is 0 or > MostExactDigits || digits[0] == decimalMark)
        {
            return false;
        }

        foreach (char c in digits)
        {
            if (char.IsAsciiDigit(c))
            {
                whole = (whole * 10) + (c - '0');
                divisor *= 10;
            }
            else if (c == decimalMark && divisor == 0)
            {
                divisor = 1;
            }
            else
            {
                return false;
            }
        }

        value = (isNegative ? -1.0 : 1.0) * whole / Math.Max(divisor, 1);
        return true;
    }

    /// <summary>Replaces full-width characters, and typographers' minus signs, spaces and apostrophes, with plain ones.</summary>
    public static ReadOnlySpan<char> Narrow(ReadOnlySpan<char> text)
    {
        if (Ascii.IsValid(text))
        {
            return text;
        }

        char[] narrow = text.ToArray();
        foreach (ref char c in narrow.AsSpan())
        {
            c = c switch
            {
                >= '\uFF01' and <= '\uFF5E' => (char)(c - FullWidthShift),
                '\u2212' or '\u2013' => '-',
                '\u00A0' or '\u202F' or '\u2009' => ' ',
                '\u2019' => '\'',
                _ => c,
            };
        }

        return narrow;
    }

    private static bool TryParseDigits(
        ReadOnlySpan<char> text,
        NumberStyles styles,
        NumberFormatInfo format,
        decimal origin,
        out double value
    )
    {
        if (!double.TryParse(text, styles, format, out value) || double.IsNaN(value))
        {
            return false;
        }

        // A double has already lost the last digits of a long number, such as a timestamp in nanoseconds.
        if (Math.Abs(value) is >= FirstInexactWhole and < BeyondDecimal && origin != 0)
        {
            value = (double)(decimal.Parse(text, styles, format) - origin);
        }
        else if (origin != 0)
        {
            value -= (double)origin;
        }

        return true;
    }

    private static int? TakeSign(ref ReadOnlySpan<char> text)
    {
        switch (text)
        {
            case ['(', .. var inner, ')']:
                text = inner;
                return -1;
            case ['-' or '+', .. var rest]:
                int sign = text[0] == '-' ? -1 : 1;
                text = rest;
                return sign;
            case [.. var rest, '-']:
                text = rest;
                return -1;
            default:
                return null;
        }
    }

    // Thousands marks count only between proper groups of digits, so 1,5 is never read as 15.
    private static ReadOnlySpan<char> WithoutGroupMarks(ReadOnlySpan<char> text, char decimalMark, Span<char> buffer)
    {
        int first = text.IndexOfAnyExceptInRange('0', '9');
        if (first is < 1 or > DigitsInGroup || text[0] == '0' || text[first] == decimalMark || !",. '".Contains(text[first]))
        {
            return text;
        }

        char mark = text[first];
        var whole = text.IndexOf(decimalMark) is >= 0 and int point ? text[..point] : text;
        bool isIndian = mark == ',' && first < DigitsInGroup && HasGroups(whole[first..], mark, DigitsInGroup - 1);
        if (!(isIndian || HasGroups(whole[first..], mark, DigitsInGroup)) || text[whole.Length..].Contains(mark))
        {
            return text;
        }

        int length = 0;
        foreach (char c in text)
        {
            if (c != mark)
            {
                buffer[length++] = c;
            }
        }

        return buffer[..length];
    }

    // The last group has three digits; the others have three too, or two in India.
    private static bool HasGroups(ReadOnlySpan<char> groups, char mark, int innerDigits)
    {
        while (!groups.IsEmpty)
        {
            int digits = groups.Length == DigitsInGroup + 1 ? DigitsInGroup : innerDigits;
            if (groups.Length <= DigitsInGroup || groups[0] != mark || groups.Slice(1, digits).ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }

            if (groups.Length == DigitsInGroup + 1)
            {
                return true;
            }

            groups = groups[(digits + 1)..];
        }

        return false;
    }
}

/// <summary>Works out whether cells write one and a half as 1.5 or as 1,5.</summary>
internal static class DecimalMarks
{
    /// <summary>The mark that most of the cells need which can be read in one way only, or null if there are no such cells.</summary>
    public static char? ShownBy(IEnumerable<string> cells)
    {
        char[] marks = [.. cells.Select(NeededBy).OfType<char>()];
        return marks.Length == 0 ? null
            : marks.AsSpan().Count(',') * 2 > marks.Length ? ','
            : '.';
    }

    public static char? Checked(char? mark, string name) =>
        mark is null or '.' or ',' ? mark : throw new ArgumentOutOfRangeException(name, mark, "It must be a point or a comma.");

    public static char Other(char mark) => mark == ',' ? '.' : ',';

    public static string Word(char mark) => mark == ',' ? "comma" : "point";

    private static char? NeededBy(string cell) =>
        cell.AsSpan().ContainsAny('.', ',')
        && ValueFormat.Of(cell) is { Kind: ValueKind.Number } format
        && !(format with { DecimalMark = Other(format.DecimalMark) }).TryParse(cell, out _)
            ? format.DecimalMark
            : null;
}
