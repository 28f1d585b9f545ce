namespace ChoquetML.Tables;

/// <summary>Decides when two texts are the same value, and when they only look alike.</summary>
internal static partial class CellText
{
    /// <summary>Removes differences that nobody can see: padding, no-break spaces and decomposed accents.</summary>
    public static string Clean(string cell) =>
        (Ascii.IsValid(cell) ? cell : Normalize(cell.Replace('\u00A0', ' ').Replace("\uFEFF", ""), NormalizationForm.FormC))
            .Trim()
            .Trim('\0');

    /// <summary>A key shared by texts that differ only in case, spacing, width, a final full stop, a leading # or quotes.</summary>
    public static string LooseKey(string text) =>
        Spacing().Replace(Normalize(WithoutZeroFraction(text), NormalizationForm.FormKC), "").ToUpperInvariant();

    /// <summary>Turns 2.0 into 2, as tools that store whole numbers as reals write class codes.</summary>
    public static string WithoutZeroFraction(string text) => text.EndsWith('0') ? ZeroFraction().Replace(text, "$1") : text;

    /// <summary>The place of a text in a list, or else of the only entry that looks like it, or else -1.</summary>
    public static int Find(IReadOnlyList<string> list, string text)
    {
        for (int i = 0; i < list.Count; i++)
        {
            if (list[i] == text)
            {
                return i;
            }
        }

        string key = LooseKey(text);
        int[] alike = [.. Enumerable.Range(0, list.Count).Where(i => LooseKey(list[i]) == key).Take(2)];
        return alike.Length == 1 ? alike[0] : -1;
    }

    public static string Normalize(string text, NormalizationForm form)
    {
        try
        {
            return text.Normalize(form);
        }
        catch (ArgumentException)
        {
            // Lone surrogates and noncharacters have no normal form.
            return text;
        }
    }

    [GeneratedRegex(@"^#\s?(?=.)|^'(?=.+'$)|(?<=^'.+)'$|[\s_]+|(?<=\p{L})-(?=\p{L})|(?<=\w)\.$")]
    private static partial Regex Spacing();

    [GeneratedRegex(@"^(-?[0-9]+)(?:\.0+|,00?)$")]
    private static partial Regex ZeroFraction();
}

/// <summary>Judges single cells, before the format of their column is known.</summary>
internal static class Numbers
{
    private static readonly ValueFormat WithPoint = new();
    private static readonly ValueFormat WithComma = new() { DecimalMark = ',' };

    public static bool TryParse(string cell, char decimalMark, out float value)
    {
        bool isRead = (decimalMark == ',' ? WithComma : WithPoint).TryParse(cell, out double number);
        value = (float)number;
        return isRead && !double.IsNaN(number);
    }

    /// <summary>A plain number with either decimal mark, or NaN.</summary>
    public static float ValueOf(string cell) => TryParse(cell.Replace(',', '.'), '.', out float value) ? value : float.NaN;

    public static bool IsNumber(string cell) => TryParse(cell, '.', out _) || TryParse(cell, ',', out _);

    /// <summary>Whether a cell looks like a number, a number with a unit, a date, a time or a duration.</summary>
    public static bool IsValue(string cell) => HasDigit(cell) ? ValueFormat.Of(cell) is not null : IsNumber(cell);

    public static bool HasDigit(ReadOnlySpan<char> cell) =>
        cell.ContainsAnyInRange('0', '9') || cell.ContainsAnyInRange('０', '９');
}
