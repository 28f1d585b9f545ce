namespace ChoquetML.Tables;

/// <summary>A text, the number of rows that have it, and the line of the first.</summary>
internal readonly record struct CountedText(string Text, int Rows, long FirstLine);

/// <summary>Counts the different texts of a column, in the order in which they first appear.</summary>
internal sealed class TextTally(int mostTexts)
{
    private readonly Dictionary<string, int> _placeOf = [];
    private readonly List<CountedText> _texts = [];

    public IReadOnlyList<CountedText> Texts => _texts;

    /// <summary>The rows counted, those whose text found no room included.</summary>
    public int Rows { get; private set; }

    /// <summary>Whether there were more different texts than there is room for.</summary>
    public bool Overflowed { get; private set; }

    public bool Contains(ReadOnlySpan<char> text) => _texts.Count > 0 && TryFind(text, out _);

    /// <summary>Counts a row, and gives its text's place, or -1 if there is no room for it.</summary>
    public int Add(ReadOnlySpan<char> text, long line)
    {
        Rows++;
        if (TryFind(text, out int place))
        {
            _texts[place] = _texts[place] with { Rows = _texts[place].Rows + 1 };
            return place;
        }

        if (_texts.Count == mostTexts)
        {
            Overflowed = true;
            return -1;
        }

        string kept = text.ToString();
        _placeOf.Add(kept, _texts.Count);
        _texts.Add(new(kept, 1, line));
        return _texts.Count - 1;
    }

    private bool TryFind(ReadOnlySpan<char> text, out int place) =>
#if NET9_0_OR_GREATER
        _placeOf.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out place);
#else
        _placeOf.TryGetValue(text.ToString(), out place);
#endif
}
