namespace ChoquetML.Cli;

/// <summary>Pieces of the sentences that the tool prints, besides those of <see cref="Phrase"/>.</summary>
internal static class Wording
{
    /// <summary>A row's number from 1, and its id if it has one.</summary>
    public static string Row(int row, string? id) => id is null ? $"{row + 1}" : $"{row + 1} {Phrase.Quote(id)}";

    public static string Row(ExplainedNeighbor neighbor) => Row(neighbor.Row, neighbor.Id);

    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 2]) ? length - 2 : length - 1)] + "…";

    /// <summary>Drops sentences that repeat an earlier one with other figures, as those of different folds do.</summary>
    public static IEnumerable<string> OneOfEachKind(IEnumerable<string> sentences) =>
        sentences.DistinctBy(sentence => string.Concat(sentence.Where(char.IsLetter)));

    public static string Fixed(double value, int decimals = 3) =>
        double.IsNaN(value) ? "-" : (Math.Round(value, decimals) + 0.0).ToString("F" + decimals, CultureInfo.InvariantCulture);

    public static string Significant(double value, int digits = 4) =>
        double.IsNaN(value)
            ? "-"
            : value.ToString(Math.Abs(value) is >= 1000 and < 1e15 ? "F0" : "G" + digits, CultureInfo.InvariantCulture);

    public static string Signed(double value, int decimals = 3) =>
        (Math.Round(value, decimals) > 0 ? "+" : "") + Fixed(value, decimals);

    /// <summary>Four decimals suit scaled distances; unscaled ones may be of any size.</summary>
    public static string Distance(double value) => value >= 100 ? Significant(value) : Fixed(value, 4);

    public static string Percent(double share) => (share * 100).ToString("0.#", CultureInfo.InvariantCulture) + "%";
}
