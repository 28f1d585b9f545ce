using ChoquetML.Lexicon;

namespace ChoquetML.Tests.Words;

public class TokenizerTests
{
    [Theory]
    [InlineData("B/123/P", "b 123 p")]
    [InlineData("wifi, Pool!", "wifi pool")]
    [InlineData("01:10 22 Mar", "01 10 22 mar")]
    [InlineData("Café ＬＸ２", "café lx2")]
    [InlineData("很好吃ramenです", "很 好 吃 ramen で す")]
    [InlineData("हिन्दी भाषा", "हिन्दी भाषा")]
    [InlineData("good👍👍", "good 👍 👍")]
    [InlineData(" -- ", "")]
    public void WordsAreRunsOfLettersAndDigitsOrSingleSigns(string text, string words) =>
        Assert.Equal(words, string.Join(' ', Tokenizer.WordsOf(text)));

    [Fact]
    public void HalfACharacterIsNoWord() => Assert.Equal(["a", "b"], Tokenizer.WordsOf("a\ud83db"));

    [Fact]
    public void SlotsAreNamedAsFeaturizeTextNamesThemAndReadBack()
    {
        TextTerm[] terms = [.. Tokenizer.TermsOf("Go B7")];
        Assert.Equal(
            "Word.go Char.<␠>|g|o Char.g|o|<␠> Char.<␠>|g|o|<␠> Word.b7 Word.go|b7 Char.<␠>|b|7 Char.b|7|<␠> Char.<␠>|b|7|<␠> Char.<␠>|b",
            string.Join(' ', terms.Select(term => term.SlotName))
        );
        Assert.Equal(terms, terms.Select(term => TextTerm.OfSlot(term.SlotName, TextTermKind.Whole)));
    }

    [Fact]
    public void ABagReadsAsItsWordsAndLosesOneAtATime()
    {
        TextTerm[] terms = [.. Tokenizer.TermsOf("red rose bed").Distinct().Reverse()];
        var words = new KnownWords(terms, new([.. Enumerable.Range(0, terms.Length)], [.. terms.Select(_ => 1f)]));
        Assert.Equal("red rose bed", words.ToString());
        Assert.Equal(
            Tokenizer.TermsOf("rose bed").ToHashSet(),
            words.Occlusions().Single(each => each.Word == "red").Others.Slots.Select(slot => terms[slot]).ToHashSet()
        );
    }

    [Fact]
    public void AWordThatTrainingLackedIsKnownByItsNgrams()
    {
        TextTerm[] terms = [.. Tokenizer.TermsOf("refund").Intersect(Tokenizer.TermsOf("refunded"))];
        var words = new KnownWords(terms, new([.. Enumerable.Range(0, terms.Length)], [.. terms.Select(_ => 1f)]));
        Assert.Equal("refund…", words.ToString());
    }
}
