namespace ChoquetML.Messages;

/// <summary>Pieces of the sentences about a table.</summary>
internal static class Phrase
{
    private const int LongestQuote = 60;
    private const int LongestList = 12;

    public static string Count(long count, string noun, string? plural = null) =>
        Text.Of($"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");

    public static string Quote(string text)
    {
        int kept =
            text.Length <= LongestQuote ? text.Length : LongestQuote - (char.IsHighSurrogate(text[LongestQuote - 2]) ? 2 : 1);
        return $"'{OptionAdvice.Escape(text[..kept])}{(kept < text.Length ? "…" : "")}'";
    }

    public static string QuoteAll(IEnumerable<string> texts) => List(texts.Select(Quote), LongestList);

    public static string List(IEnumerable<string> items, int most)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(most)) + (all.Length > most ? Text.Of($" and {all.Length - most} more") : "");
    }
}
