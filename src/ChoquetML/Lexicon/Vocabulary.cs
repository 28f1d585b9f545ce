namespace ChoquetML.Lexicon;

/// <summary>Chooses the terms of a column of text, and tells such a column from one of ids.</summary>
internal static class Vocabulary
{
    // A term of one row can teach nothing about another.
    private const int FewestRows = 2;

    // Counting stops here, which bounds its memory. The texts are drawn evenly.
    private const long MostCharactersCounted = 12_000_000;

    private const int TextsToJudge = 2000;
    private const int FewestTextsOfCommonPart = 3;
    private const double ShareOfCommonPart = 0.02;
    private const double ShareOfConstantPart = 0.9;

    /// <summary>The terms of a column's different texts that most rows have, up to some number, in a fixed order.</summary>
    public static TextTerm[] Of(IReadOnlyList<CountedText> texts, int most, CancellationToken cancellation)
    {
        long spacing = 1 + (texts.Sum(text => (long)text.Text.Length) / MostCharactersCounted);
        var counts = new Dictionary<TextTerm, (int Rows, int LastText)>();
        foreach (int place in Rows.Draw(texts.Count, (int)Math.Max(1, texts.Count / spacing), seed: 0))
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var term in Tokenizer.TermsOf(texts[place].Text))
            {
                ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(counts, term, out bool isKnown);
                if (!isKnown || count.LastText != place)
                {
                    count = (count.Rows + texts[place].Rows, place);
                }
            }
        }

        var common = counts
            .Where(each => each.Value.Rows >= FewestRows)
            .OrderByDescending(each => each.Value.Rows)
            .ThenBy(each => each.Key.Kind)
            .ThenBy(each => each.Key.Text, StringComparer.Ordinal);
        return [.. common.Take(most).Select(each => each.Key)];
    }

    /// <summary>
    /// Whether most of some different texts have a part that others have too, though not all. Serial numbers, hashes and random
    /// keys have none.
    /// </summary>
    public static bool ShareParts(IReadOnlyList<CountedText> texts)
    {
        string[] sample = Array.ConvertAll(Rows.Draw(texts.Count, TextsToJudge, seed: 0), place => texts[place].Text);
        bool arePhrases =
            2 * sample.Count(text => text.Contains(' ', StringComparison.Ordinal) && text.Any(char.IsLetter)) >= sample.Length;
        double fewest = arePhrases ? FewestRows : Math.Max(FewestTextsOfCommonPart, ShareOfCommonPart * sample.Length);
        var parts = Array.ConvertAll(sample, PartsOf);
        bool IsCommon(IEnumerable<string> same) => same.Count() >= fewest && same.Count() < ShareOfConstantPart * sample.Length;
        var shared = parts.SelectMany(own => own).GroupBy(part => part).Where(IsCommon).Select(same => same.Key).ToHashSet();
        return 2 * parts.Count(own => own.Overlaps(shared)) >= sample.Length;
    }

    // There are so few digits that their n-grams recur in any column of ids.
    private static HashSet<string> PartsOf(string text)
    {
        var words = Tokenizer.WordsOf(text);
        var parts = words.Where(word => !word.Any(char.IsAsciiDigit)).SelectMany(Tokenizer.NgramsOf).Concat(words).ToHashSet();
        if (words is [var first, ..] && Tokenizer.LettersBeforeNumber(first) is { } letters)
        {
            parts.Add(letters);
        }

        return parts;
    }
}
