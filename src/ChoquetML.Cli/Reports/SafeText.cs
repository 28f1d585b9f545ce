using System.Globalization;
using System.Text;

namespace ChoquetML.Cli.Reports;

/// <summary>Keeps a user's text from acting as anything but text.</summary>
internal static class SafeText
{
    /// <summary>Spells out control characters, which could move the cursor, recolour the terminal or reverse a line.</summary>
    public static string Visible(string text)
    {
        if (!text.Any(IsControl))
        {
            return text;
        }

        var visible = new StringBuilder();
        foreach (char c in text)
        {
            visible.Append(
                c switch
                {
                    '\n' => @"\n",
                    '\r' => @"\r",
                    '\t' => @"\t",
                    _ when IsControl(c) => $@"\u{(int)c:X4}",
                    _ => c.ToString(),
                }
            );
        }

        return visible.ToString();
    }

    /// <summary>
    /// Puts an apostrophe before text that a spreadsheet would run as a formula. Numbers and bare signs stay as they are.
    /// </summary>
    public static string ForSpreadsheet(string text)
    {
        string visible = Visible(text);
        return IsFormula(visible) ? "'" + visible : visible;
    }

    private static bool IsFormula(string text) =>
        text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', _, ..] && !IsNumber(text);

    private static bool IsNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number);

    private static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
