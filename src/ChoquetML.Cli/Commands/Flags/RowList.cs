using System.Globalization;

namespace ChoquetML.Cli.Commands.Flags;

/// <summary>Training rows as a user lists them: numbers from 1, and ranges.</summary>
internal static class RowList
{
    /// <summary>The rows, from 0. A range takes those that the model has; a single number must be one of them.</summary>
    /// <param name="lists">Texts such as 3,7-9.</param>
    /// <param name="known">The model's rows, from 0.</param>
    /// <param name="flag">The option, for errors.</param>
    public static HashSet<int> Find(IEnumerable<string> lists, IReadOnlyList<int> known, string flag)
    {
        int[] sorted = [.. known];
        int PlaceOf(int row) => Array.BinarySearch(sorted, row) is var found && found >= 0 ? found : ~found;
        var rows = new HashSet<int>();
        foreach (string item in lists.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)))
        {
            var (first, last) = Parse(item, flag);
            int[] inside = sorted[PlaceOf(first - 1)..PlaceOf(last)];
            if (inside.Length == 0)
            {
                throw new BadDataException(
                    $"The model has no training row {item}: it was skipped or removed, or never there. Its rows run from {sorted[0] + 1} to {sorted[^1] + 1}, as 'predict --neighbors' numbers them."
                );
            }

            rows.UnionWith(inside);
        }

        return rows;
    }

    private static (int First, int Last) Parse(string item, string flag)
    {
        int[] ends = Array.ConvertAll(item.Split('-'), end =>
            int.TryParse(end.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : 0
        );
        return ends.Length <= 2 && ends[0] >= 1 && ends[^1] >= ends[0]
            ? (ends[0], ends[^1])
            : throw new BadUsageException($"{flag} takes row numbers from 1 and ranges, as in 3,7-9, not {Wording.Quote(item)}.");
    }
}
