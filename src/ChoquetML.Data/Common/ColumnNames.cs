namespace ChoquetML.Data.Common;

/// <summary>Gives every column a name of its own.</summary>
internal static class ColumnNames
{
    private static readonly string[] LabelNames = ["label", "class", "target"];

    /// <summary>The name of a column that has none in its file.</summary>
    public static string ByPosition(int column) => $"column{column + 1}";

    public static bool IsLabelName(string name) => LabelNames.Contains(name, StringComparer.OrdinalIgnoreCase);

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
}
