namespace ChoquetML.Lexicon;

/// <summary>Cuts a text into words, word pairs and character n-grams. Saved vocabularies depend on every rule here.</summary>
/// <remarks>
/// ML.NET's tokenizer splits only at listed characters, so it would take a Chinese sentence, or B/123/P, for one word.
/// </remarks>
internal static class Tokenizer
{
    private const int MostCharacters = 20_000;
    private const int ShortestNgram = 3;
    private const int LongestNgram = 4;

    // The n-grams of a serial number or a hash would recur by chance alone.
    private const int ShortestSerialNumber = 8;

    /// <summary>The runs of letters and digits, in lower case. An ideograph, a kana or a symbol is a word of its own.</summary>
    public static List<string> WordsOf(string text)
    {
        text = text[..Math.Min(text.Length, MostCharacters)];
        text = (Ascii.IsValid(text) ? text : CellText.Normalize(text, NormalizationForm.FormKC)).ToLowerInvariant();
        var words = new List<string>();
        int start = 0;
        int end = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            int next = end + rune.Utf16SequenceLength;
            bool standsAlone = StandsAlone(rune);
            if (standsAlone || !(Rune.IsLetterOrDigit(rune) || (end > start && IsMark(rune))))
            {
                words.Add(text[start..end]);
                words.Add(standsAlone ? text[end..next] : "");
                start = next;
            }

            end = next;
        }

        words.Add(text[start..]);
        words.RemoveAll(word => word.Length == 0);
        return words;
    }

    /// <summary>The terms of a text, some of them more than once.</summary>
    public static IEnumerable<TextTerm> TermsOf(string text)
    {
        string? before = null;
        foreach (string word in WordsOf(text))
        {
            yield return new(TextTermKind.Words, word);
            if (before is not null)
            {
                yield return new(TextTermKind.Words, $"{before} {word}");
            }

            foreach (string ngram in NgramsOf(word))
            {
                yield return new(TextTermKind.Characters, ngram);
            }

            before = word;
        }
    }

    /// <summary>A word's character n-grams, and the letters that start a code such as A123.</summary>
    public static IEnumerable<string> NgramsOf(string word)
    {
        int firstDigit = word.AsSpan().IndexOfAnyInRange('0', '9');
        if (IsSign(word) || (firstDigit >= 0 && word.Length >= ShortestSerialNumber))
        {
            return LettersBeforeNumber(word) is { } only ? [only] : [];
        }

        string padded = $" {word} ";
        var ngrams = new List<string>(2 * padded.Length);
        for (int length = ShortestNgram; length <= LongestNgram; length++)
        {
            for (int start = 0; start + length <= padded.Length; start++)
            {
                ngrams.Add(padded.Substring(start, length));
            }
        }

        return LettersBeforeNumber(word) is { } letters ? ngrams.Append(letters) : ngrams;
    }

    /// <summary>A space and the letters of a word that is letters and then digits; otherwise null.</summary>
    public static string? LettersBeforeNumber(string word)
    {
        int firstDigit = word.AsSpan().IndexOfAnyInRange('0', '9');
        return firstDigit > 0 && !word.AsSpan(firstDigit).ContainsAnyExceptInRange('0', '9') ? $" {word[..firstDigit]}" : null;
    }

    /// <summary>Whether a word is one character of a script that is written without spaces, or one symbol.</summary>
    public static bool IsSign(string word) =>
        word.Length > 0
        && Rune.TryGetRuneAt(word, 0, out var first)
        && first.Utf16SequenceLength == word.Length
        && StandsAlone(first);

    // Kana and ideographs. Beyond 16 bits, an n-gram could cut a character in half.
    private static bool StandsAlone(Rune rune) =>
        rune.Value is (>= 0x3040 and <= 0x30FF) or (>= 0x3400 and <= 0x9FFF) or (>= 0xF900 and <= 0xFAFF) or > 0xFFFF
            ? Rune.IsLetterOrDigit(rune) || Rune.IsSymbol(rune)
            : !rune.IsAscii && rune != Rune.ReplacementChar && Rune.GetUnicodeCategory(rune) == UnicodeCategory.OtherSymbol;

    private static bool IsMark(Rune rune) =>
        rune.IsBmp && Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;
}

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
        name.StartsWith(WordsMark, StringComparison.Ordinal) ? OfWords(name[WordsMark.Length..])
        : name.StartsWith(CharactersMark, StringComparison.Ordinal) ? OfCharacters(name[CharactersMark.Length..].Split(Divider))
        : unmarked == TextTermKind.Whole ? new(TextTermKind.Whole, name)
        : OfWords(name);

    public static TextTerm Read(ModelReader reader) => new(reader.Choice<TextTermKind>("vocabulary"), reader.Text("vocabulary"));

    public void Write(ModelWriter writer)
    {
        writer.Choice(Kind);
        writer.Text(Text);
    }

    private static TextTerm OfWords(string name) => new(TextTermKind.Words, name.Replace(Divider, ' '));

    private static TextTerm OfCharacters(string[] letters) =>
        new(TextTermKind.Characters, string.Concat(letters.Select(each => each is Space or TextStart or TextEnd ? " " : each)));
}
