namespace ChoquetML.Lexicon;

/// <summary>Reads one text's bag back into the words that a person would know it by, given the term of each slot.</summary>
internal sealed class KnownWords(TextTerm[] terms, SparseVector bag)
{
    private const string Gap = "…";

    // Two n-grams are taken for parts of one word if they overlap by this many characters.
    private const int LeastOverlap = 2;
    private const int MostLooseNgrams = 300;

    private readonly TextTerm[] _own = Array.ConvertAll(bag.Slots, slot => terms[slot]);

    private IEnumerable<string> Ngrams => _own.Where(term => term.Kind == TextTermKind.Characters).Select(term => term.Text);

    private IEnumerable<string[]> Phrases =>
        _own.Where(term => term is { Kind: TextTermKind.Words, Text.Length: > 0 }).Select(term => term.Text.Split(' '));

    /// <summary>The text itself if the bag names it; otherwise its known words, in order as far as their pairs tell.</summary>
    public override string ToString()
    {
        if (Array.Find(_own, term => term.Kind == TextTermKind.Whole).Text is { } whole)
        {
            return whole;
        }

        var pairs = Phrases.Where(phrase => phrase.Length == 2).ToLookup(pair => pair[0], pair => pair[1]);
        var followers = pairs.SelectMany(next => next).ToHashSet();
        var left = Words().ToHashSet();
        var runs = new List<string>();
        foreach (string start in Words().OrderBy(followers.Contains).Where(left.Contains))
        {
            string run = "";
            for (string? word = start; word is not null && left.Remove(word); word = pairs[word].FirstOrDefault(left.Contains))
            {
                run += run.Length == 0 || Tokenizer.IsSign(word) ? word : $" {word}";
            }

            runs.Add(run);
        }

        return string.Join($" {Gap} ", runs.Count > 0 ? runs : Fragments().Select(Shown));
    }

    /// <summary>
    /// Each word with the bag that is left without it, its pairs and its n-grams. Where words are not set apart, a pair of
    /// characters stands for one. Of a word that training did not have, the known n-grams remain.
    /// </summary>
    public IEnumerable<(string Word, SparseVector Others)> Occlusions()
    {
        string[][] pairsOfSigns = [.. Phrases.Where(phrase => phrase.Length == 2 && phrase.All(Tokenizer.IsSign))];
        string[] padded = [.. Words().Select(word => $" {word} "), .. Fragments()];

        // An n-gram that two words have stays when one of them goes.
        string[] OwnersOf(string ngram) => [.. padded.Where(word => word.Contains(ngram, StringComparison.Ordinal)).Take(2)];
        var owners = Ngrams.Distinct().ToDictionary(ngram => ngram, OwnersOf);
        SparseVector Without(string[] words) =>
            Where(term =>
                term.Kind == TextTermKind.Words
                    ? !term.Text.Split(' ').Any(word => words.Contains($" {word} "))
                    : !(owners[term.Text] is [var only] && words.Contains(only))
            );

        var inPairs = pairsOfSigns.SelectMany(pair => pair).ToHashSet();
        return pairsOfSigns
            .Select(pair => (string.Concat(pair), Without([.. pair.Select(sign => $" {sign} ")])))
            .Concat(padded.Where(word => !inPairs.Contains(word.Trim())).Select(word => (Shown(word), Without([word]))));
    }

    /// <summary>The bag without the slot of the whole text, which is no word's.</summary>
    public SparseVector AllWords() => Where(_ => true);

    private static string Shown(string padded) =>
        $"{(padded[0] == ' ' ? "" : Gap)}{padded.Trim()}{(padded[^1] == ' ' ? "" : Gap)}";

    private static string? Joined(string first, string second)
    {
        for (int overlap = Math.Min(first.Length, second.Length) - 1; overlap >= LeastOverlap; overlap--)
        {
            if (first.AsSpan().EndsWith(second.AsSpan(0, overlap), StringComparison.Ordinal))
            {
                return first + second[overlap..];
            }
        }

        return null;
    }

    private IEnumerable<string> Words() => Phrases.SelectMany(phrase => phrase).Where(word => word.Length > 0).Distinct();

    /// <summary>The n-grams that are in no known word, joined where they overlap.</summary>
    private List<string> Fragments()
    {
        string known = $" {string.Join("  ", Words())} ";
        var loose = Ngrams
            .Where(ngram => !known.Contains(ngram, StringComparison.Ordinal))
            .Where(ngram => ngram.Trim() is [_, ..] letters && !letters.Contains(' ', StringComparison.Ordinal))
            .OrderByDescending(ngram => ngram.Length)
            .Take(MostLooseNgrams)
            .ToList();
        var fragments = new List<string>();
        while (loose is [var fragment, ..])
        {
            string? longer = fragment;
            while (longer is not null)
            {
                fragment = longer;
                loose.RemoveAll(ngram => fragment.Contains(ngram, StringComparison.Ordinal));
                var joins = loose.Select(ngram => Joined(fragment, ngram) ?? Joined(ngram, fragment));
                longer = joins.FirstOrDefault(text => text is not null);
            }

            fragments.Add(fragment);
        }

        return fragments;
    }

    private SparseVector Where(Func<TextTerm, bool> stays)
    {
        bool IsKept(int place) => _own[place].Kind != TextTermKind.Whole && stays(_own[place]);
        int[] kept = [.. Enumerable.Range(0, _own.Length).Where(IsKept)];
        return new(Array.ConvertAll(kept, place => bag.Slots[place]), Array.ConvertAll(kept, place => bag.Values[place]));
    }
}
