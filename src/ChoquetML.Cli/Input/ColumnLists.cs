namespace ChoquetML.Cli.Input;

/// <summary>Finds the columns that a flag gives by name, or by number from 1.</summary>
internal static class ColumnLists
{
    public static int FindOne(TableReader reader, string entry, string flag) =>
        Find(reader, entry) is >= 0 and int column ? column : throw NoSuchColumn(reader, flag, entry);

    /// <summary>The columns that lists such as "id,3,5-8" name, each once, in the order given.</summary>
    /// <remarks>An entry that names no column is an error, unless <c>unknown</c> hears of it.</remarks>
    public static int[] FindAll(TableReader reader, IEnumerable<string> lists, string flag, INotices? unknown = null)
    {
        IEnumerable<int> ColumnsOf(string entry)
        {
            if (Find(reader, entry) is >= 0 and int column)
            {
                return [column];
            }

            int[] ends = Array.ConvertAll(entry.Split('-'), end => ByNumber(reader, end));
            if (ends is [>= 0 and int first, int last] && last >= first)
            {
                return Enumerable.Range(first, last - first + 1);
            }

            var notices = unknown ?? throw NoSuchColumn(reader, flag, entry);
            notices.Note($"{flag}: {reader.Name} has no column {Phrase.Quote(entry)}.");
            return [];
        }

        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var entries = lists.SelectMany(list => Find(reader, list) >= 0 ? [list] : list.Split(',', Tidy));
        return [.. entries.SelectMany(ColumnsOf).Distinct()];
    }

    private static int Find(TableReader reader, string entry) =>
        reader.FindColumn(entry) is >= 0 and int named ? named : ByNumber(reader, entry);

    private static int ByNumber(TableReader reader, string entry) =>
        int.TryParse(entry, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= reader.ColumnNames.Count
            ? number - 1
            : -1;

    private static BadUsageException NoSuchColumn(TableReader reader, string flag, string entry) =>
        new(
            $"{flag}: {reader.Name} has no column {Phrase.Quote(entry)}. Give a number from 1 to {reader.ColumnNames.Count}, or one of {Phrase.QuoteAll(reader.ColumnNames)}."
        );
}
