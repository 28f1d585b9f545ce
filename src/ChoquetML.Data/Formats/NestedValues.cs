namespace ChoquetML.Data.Formats;

/// <summary>How the structures and lists of JSON and Parquet become columns and cells.</summary>
internal static class NestedValues
{
    /// <summary>The column of a structure's member, such as place.lat.</summary>
    public static string NameOf(string? parent, string member) => parent is null ? member : $"{parent}.{member}";

    /// <summary>The cell of a list, such as "wifi, pool".</summary>
    public static string Join(IEnumerable<string> items) => string.Join(", ", items.Where(item => item.Length > 0));

    public static void Tell(Notices notices, string file, IReadOnlyCollection<string> lists, IReadOnlyCollection<string> leftOut)
    {
        if (lists.Count > 0)
        {
            notices.Note($"{file}: the lists in {Phrase.QuoteAll(lists)} are read as text, with commas between their items.");
        }

        if (leftOut.Count > 0)
        {
            notices.Note($"{file}: left out {Phrase.QuoteAll(leftOut)}, whose values cannot be cells of a table.");
        }
    }
}
