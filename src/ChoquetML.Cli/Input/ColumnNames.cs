using System.Globalization;

namespace ChoquetML.Cli.Input;

/// <summary>Gives every column a name of its own, and finds columns by name or number.</summary>
internal static class ColumnNames
{
    private static readonly string[] LabelNames = ["label", "class", "target"];

    /// <summary>The name of a column that has none in its file.</summary>
    public static string ByPosition(int column) => $"column{column + 1}";

    public static bool IsLabelName(string name) => LabelNames.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The first column called label, else class, else target, or -1.</summary>
    public static int FindLabel(IReadOnlyList<string> names) =>
        LabelNames
            .SelectMany(label =>
                Enumerable.Range(0, names.Count).Where(column => label.Equals(names[column], StringComparison.OrdinalIgnoreCase))
            )
            .FirstOrDefault(-1);

    public static string[] Complete(IReadOnlyList<string>? header, int width, Action<string, string> renamed)
    {
        var written = new HashSet<string>(header ?? []);
        var used = new HashSet<string>();
        var copies = new Dictionary<string, int>();
        var names = new string[width];
        for (int column = 0; column < width; column++)
        {
            string given = header?[column] ?? "",
                stem = given.Length > 0 ? given : ByPosition(column),
                name = stem;
            while ((name != given && written.Contains(name)) || !used.Add(name))
            {
                copies[stem] = copies.GetValueOrDefault(stem, 1) + 1;
                name = $"{stem}_{copies[stem]}";
            }

            names[column] = name;
            if (given.Length > 0 && name != given)
            {
                renamed(given, name);
            }
        }

        return names;
    }

    /// <summary>The column with a name, or else with a number from 1, or -1.</summary>
    public static int Find(IReadOnlyList<string> names, string nameOrNumber)
    {
        int named = CellText.Find(names, CellText.Clean(nameOrNumber));
        return
            named < 0
            && int.TryParse(nameOrNumber, CultureInfo.InvariantCulture, out int number)
            && number >= 1
            && number <= names.Count
            ? number - 1
            : named;
    }

    /// <summary>
    /// The columns that a list such as "id,3,5-8" names; <paramref name="unknown"/> hears of the entries that name none.
    /// </summary>
    public static HashSet<int> FindAll(IReadOnlyList<string> names, IEnumerable<string> lists, Action<string> unknown)
    {
        var columns = new HashSet<int>();
        foreach (
            string entry in lists.SelectMany(list =>
                Find(names, list) >= 0
                    ? [list]
                    : list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            )
        )
        {
            if (Find(names, entry) is >= 0 and int column)
            {
                columns.Add(column);
            }
            else if (
                entry.Split('-') is [var from, var to]
                && int.TryParse(from, CultureInfo.InvariantCulture, out int first)
                && int.TryParse(to, CultureInfo.InvariantCulture, out int last)
                && first >= 1
                && first <= last
                && last <= names.Count
            )
            {
                columns.UnionWith(Enumerable.Range(first - 1, last - first + 1));
            }
            else
            {
                unknown(entry);
            }
        }

        return columns;
    }
}
