using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Input;

/// <summary>Reads numbers as people and spreadsheets write them.</summary>
internal static partial class Numbers
{
    private const int LongestDecorated = 64;
    private static readonly NumberFormatInfo DecimalComma = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = "." };

    public static bool TryParse(string cell, char decimalMark, out float value)
    {
        var format = decimalMark == ',' ? DecimalComma : NumberFormatInfo.InvariantInfo;
        if (float.TryParse(cell, NumberStyles.Float, format, out value))
        {
            return !float.IsNaN(value);
        }

        return cell.Length is > 0 and <= LongestDecorated && TryParseDecorated(cell, decimalMark, format, out value);
    }

    public static bool IsNumber(string cell) => TryParse(cell, '.', out _) || TryParse(cell, ',', out _);

    /// <summary>Whether a cell is a number with a unit or a currency sign, such as 12 kg or $5.</summary>
    public static bool HasUnit(string cell) => cell.Length <= LongestDecorated && WithUnit().IsMatch(cell);

    /// <summary>Whether a cell looks like a number, a number with a unit, a date, a time or a duration.</summary>
    public static bool IsValue(string cell) =>
        IsNumber(cell) || HasUnit(cell) || (cell.Length <= LongestDecorated && Moment().IsMatch(cell));

    private static bool TryParseDecorated(string cell, char decimalMark, NumberFormatInfo format, out float value)
    {
        string text = Ascii.IsValid(cell) ? cell : Narrow(cell);
        bool negative = text is ['-', ..] or [_, .., '-'] or ['(', .., ')'];
        text = text switch
        {
            ['(', .. var inner, ')'] => inner,
            ['-' or '+', .. var rest] => rest,
            [.. var rest, '-'] => rest,
            _ => text,
        };

        // Thousands marks count only between groups of three digits, so 1,5 is never read as 15.
        if (Grouped().Match(text) is { Success: true } grouped && grouped.Groups[1].Value[0] != decimalMark)
        {
            text = text.Replace(grouped.Groups[1].Value, "");
        }

        bool parsed = float.TryParse(
            text.Equals("inf", StringComparison.OrdinalIgnoreCase) ? "Infinity" : text,
            NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent,
            format,
            out value
        );
        value = negative ? -value : value;
        return parsed && !float.IsNaN(value);
    }

    private static string Narrow(string cell) =>
        string.Concat(
            cell.Select(c =>
                c switch
                {
                    >= '\uFF01' and <= '\uFF5E' => (char)(c - 0xFEE0),
                    '\u2212' or '\u2013' => '-',
                    '\u202F' or '\u2009' => ' ',
                    '\u2019' => '\'',
                    _ => c,
                }
            )
        );

    [GeneratedRegex(@"^[1-9][0-9]{0,2}([,. '])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^-?(?:\p{Sc} ?-?[0-9][0-9.,]*|[0-9][0-9.,]* ?[\p{L}\p{Sc}%°][\p{L}/²³]{0,7})$")]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"^(?:[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}(?:[T ][0-9:.+Z-]+)?|[0-9]+(?::[0-9]{2}){1,2}(?:\.[0-9]+)?)$")]
    private static partial Regex Moment();
}
