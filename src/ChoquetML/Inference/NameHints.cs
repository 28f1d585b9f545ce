namespace ChoquetML.Inference;

/// <summary>What a column's name suggests, where its values cannot tell.</summary>
internal static partial class NameHints
{
    /// <summary>Whether a name says that its values only tell rows, people or things apart.</summary>
    public static bool IsId(string name) => EndsInId().IsMatch(name) || Id().IsMatch(name);

    /// <summary>Whether a name says that its values measure something, even if they happen to count 1, 2, 3.</summary>
    public static bool IsQuantity(string name) => !IsId(name) && (name == "x" || Quantity().IsMatch(Words(name)));

    /// <summary>Whether a name says that 20:00 is a length of time, and not an hour of the day.</summary>
    public static bool IsDuration(string name) => Duration().IsMatch(Words(name));

    private static string Words(string name) => WordBreak().Replace(name, " ");

    [GeneratedRegex(@"[\W_0-9]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(@"(?i:(?:^|[\W_])(?:id|uid|key)$)|[a-z]I[dD]$")]
    private static partial Regex EndsInId();

    [GeneratedRegex(
        @"^id[\W_]|^(?:index|row|no\.?|nr\.?|#|idx|pk|level_0|\.\.\.1|_+index_level_0_+|unnamed: ?[0-9.]+|row[\W_]?names?|(?:sl?|sr|lfd)[\W_]*(?:no|nr)\.?|patient|subject|participant|customer|respondent|speaker|user)$"
            + @"|^(?:row|line|serial|record|obs|sample|case|patient|subject|participant|customer|respondent|student|employee|account|user)[\W_]*(?:no\.?|nr\.?|num|number|index|code|#)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Id();

    [GeneratedRegex(
        @"\b(?:t|time|timestamp|sec|second|min|minute|hour|day|week|month|quarter|year|age|period|step|epoch|cycle|trend|tenure|duration|dose|dosage|level|rank|score|size|length|width|height|depth|weight|mass|distance|speed|temp|temperature|pressure|concentration|amount|quantity|price|cost|mg|ml|kg|cm|mm|km)s?\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Quantity();

    [GeneratedRegex(
        @"\b(?:duration|dauer|durée|elapsed|length|runtime|spent|taken|wait|waiting|delay|lap|pace|total)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Duration();
}
