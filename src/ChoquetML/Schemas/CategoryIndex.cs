namespace ChoquetML.Schemas;

/// <summary>Finds a text among the categories of training, also if another program has saved it in its own way.</summary>
internal sealed class CategoryIndex(IReadOnlyList<string> categories)
{
    public const int Unknown = -1;

    private readonly Dictionary<string, int> _exact = categories
        .Select((text, place) => (text, place))
        .DistinctBy(each => each.text)
        .ToDictionary();
    private readonly Lazy<ILookup<string, int>> _alike = new(() =>
        Enumerable.Range(0, categories.Count).ToLookup(place => KeyOf(categories[place]))
    );

    /// <summary>The place of the category that has this text, or else of the only one that looks like it.</summary>
    public int Find(string text, MissingWords missing)
    {
        if (_exact.TryGetValue(text, out int place))
        {
            return place;
        }

        text = CellText.Clean(text);
        if (_exact.TryGetValue(text, out place))
        {
            return place;
        }

        return missing.Contains(text) ? _exact.GetValueOrDefault("", Unknown)
            : _alike.Value[KeyOf(text)].ToList() is [int only] ? only
            : Unknown;
    }

    /// <summary>Reads texts as training spelled them, and new ones as they are; null for no value.</summary>
    public Func<string?> Spelling(Func<string> read, MissingWords missing) =>
        () =>
        {
            string cell = read();
            string text = Find(cell, missing) is >= 0 and int place ? categories[place] : CellText.Clean(cell);
            return text.Length == 0 || (missing.Contains(text) && !_exact.ContainsKey(text)) ? null : text;
        };

    // Spreadsheets drop the zeros before a code, and databases write truths as 1 and 0.
    private static string KeyOf(string text) =>
        CellText.LooseKey(text) switch
        {
            "TRUE" => "1",
            "FALSE" => "0",
            ['0', _, ..] key when key.All(char.IsAsciiDigit) => key.TrimStart('0').PadLeft(1, '0'),
            var key => key,
        };
}
