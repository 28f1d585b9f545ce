namespace ChoquetML.Lexicon;

/// <summary>What a slot of a bag of words stands for. The numbers are part of the model format.</summary>
internal enum TextTermKind
{
    /// <summary>A word, or several in a row with a space between them.</summary>
    Words = 0,

    /// <summary>A character n-gram, with a space where a word starts or ends.</summary>
    Characters = 1,

    /// <summary>A whole text, as it was written.</summary>
    Whole = 2,
}

/// <summary>One entry of a vocabulary. Its slot is named as <c>FeaturizeText</c> would name it.</summary>
internal readonly record struct TextTerm(TextTermKind Kind, string Text)
{
    public const string WordsMark = "Word.";
    public const string CharactersMark = "Char.";

    private const char Divider = '|';
    private const string Space = "<␠>";
    private const string TextStart = "<␂>";
    private const string TextEnd = "<␃>";

    public string SlotName =>
        Kind switch
        {
            TextTermKind.Words => WordsMark + Text.Replace(' ', Divider),
            TextTermKind.Characters => CharactersMark
                + string.Join(Divider, Text.Select(letter => letter == ' ' ? Space : $"{letter}")),
            _ => Text,
        };

    /// <param name="name">A slot's name, without that of its column.</param>
    /// <param name="unmarked">What a name without a mark is.</param>
    public static TextTerm OfSlot(string name, TextTermKind unmarked) =>
        name switch
        {
            _ when name.StartsWith(WordsMark, StringComparison.Ordinal) => OfWords(name[WordsMark.Length..]),
            _ when name.StartsWith(CharactersMark, StringComparison.Ordinal) => new(
                TextTermKind.Characters,
                string.Concat(
                    name[CharactersMark.Length..]
                        .Split(Divider)
                        .Select(letter => letter is Space or TextStart or TextEnd ? " " : letter)
                )
            ),
            _ => unmarked == TextTermKind.Whole ? new(TextTermKind.Whole, name) : OfWords(name),
        };

    public static TextTerm Read(ModelReader reader) => new(reader.Choice<TextTermKind>("vocabulary"), reader.Text("vocabulary"));

    public void Write(ModelWriter writer)
    {
        writer.Choice(Kind);
        writer.Text(Text);
    }

    private static TextTerm OfWords(string name) => new(TextTermKind.Words, name.Replace(Divider, ' '));
}
