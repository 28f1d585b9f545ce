namespace ChoquetML.Cli.Input.Values;

/// <summary>A text, the number of rows that have it, and the line of the first.</summary>
internal readonly record struct CountedText(string Text, int Rows, long FirstLine);

/// <summary>Counts the different texts of a column, in the order in which they first appear.</summary>
internal sealed class TextTally(int mostTexts)
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> placeOf = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<CountedText> texts = [];

    public IReadOnlyList<CountedText> Texts => texts;

    /// <summary>The rows counted, those whose text found no room included.</summary>
    public int Rows { get; private set; }

    /// <summary>Whether there were more different texts than there is room for.</summary>
    public bool Overflowed { get; private set; }

    public bool Contains(ReadOnlySpan<char> text) => texts.Count > 0 && placeOf.ContainsKey(text);

    /// <summary>Counts a row, and gives its text's place, or -1 if there is no room for it.</summary>
    public int Add(ReadOnlySpan<char> text, long line)
    {
        Rows++;
        if (placeOf.TryGetValue(text, out int place))
        {
            texts[place] = texts[place] with { Rows = texts[place].Rows + 1 };
            return place;
        }

        if (texts.Count == mostTexts)
        {
            Overflowed = true;
            return -1;
        }

        string kept = text.ToString();
        placeOf.Dictionary.Add(kept, texts.Count);
        texts.Add(new(kept, 1, line));
        return texts.Count - 1;
    }
}
