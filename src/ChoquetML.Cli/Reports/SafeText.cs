using System.Text.RegularExpressions;

namespace ChoquetML.Cli.Reports;

/// <summary>Keeps a user's text from acting as anything but text.</summary>
internal static partial class SafeText
{
    /// <summary>Spells out control characters, which could move the cursor, recolour the terminal or reverse a line.</summary>
    public static string Visible(string text) => SpellOut(text, IsControl);

    /// <summary>
    /// Puts an apostrophe before text that a spreadsheet would run as a formula. Numbers and bare signs stay as they are.
    /// </summary>
    public static string ForSpreadsheet(string text) => Defuse(Visible(text));

    /// <summary>The same for a cell that is copied: it keeps its tabs, line breaks and marks of direction.</summary>
    public static string CopyForSpreadsheet(string text) =>
        Defuse(SpellOut(text, c => char.IsControl(c) && c is not ('\t' or '\n' or '\r')));

    private static string SpellOut(string text, Func<char, bool> isUnsafe) =>
        text.Any(isUnsafe) ? string.Concat(text.Select(c => isUnsafe(c) ? Escaped(c) : c.ToString())) : text;

    private static string Escaped(char c) =>
        c switch
        {
            '\n' => @"\n",
            '\r' => @"\r",
            '\t' => @"\t",
            _ => $@"\u{(int)c:X4}",
        };

    private static string Defuse(string text) => IsFormula(text) ? "'" + text : text;

    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', _, ..] && !IsNumber(text);

    private static bool IsNumber(string text) =>
        SignedAmount().IsMatch(text)
        || (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
        );

    private static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    // Such as -1,5 or -$20 or +3%.
    [GeneratedRegex(@"\A[+-]\p{Sc}?[0-9][0-9.,]* ?[%\p{Sc}]?\z")]
    private static partial Regex SignedAmount();
}
