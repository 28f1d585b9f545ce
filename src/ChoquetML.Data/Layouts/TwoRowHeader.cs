using ChoquetML.Data.Formats;

namespace ChoquetML.Data.Layouts;

/// <summary>Joins a header of two rows, as survey tools and pivot tables write: questions or groups above, and their parts below.</summary>
internal static class TwoRowHeader
{
    private const int FewestSigns = 2;
    private const int RowsPerNewText = 8;

    // What SurveyMonkey writes under a question that has no parts.
    private static readonly string[] Placeholders = ["Response", "Open-Ended Response"];

    /// <summary>The names, if a row of the sample and the next make one header; else null.</summary>
    public static string[]? Join(SampleProfile profile, int top, IReadOnlyList<string> expected)
    {
        if (top < 0 || top + 2 >= profile.Rows.Count)
        {
            return null;
        }

        var (upper, lower) = (profile.Rows[top], profile.Rows[top + 1]);
        bool couldBeNames =
            upper.FilledCells > 1
            && upper.Cells.Length >= profile.UsualLength
            && lower.Line == upper.Line + 1
            && !upper.StartsLikeComment
            && !upper[upper.FirstFilled].EndsWith(':')
            && !profile.IsSplitAtBlanks;
        if (!couldBeNames || !NeedsUpper(upper, lower))
        {
            return null;
        }

        int Matches(string[] names) => names.Count(expected.Contains);

        var data = profile.Rows.Skip(top + 2).ToList();
        string[] joined = Names(
            upper,
            lower,
            Math.Max(profile.UsedColumns.LastOrDefault() + 1, Math.Max(upper.UsedWidth, lower.UsedWidth))
        );
        bool areNames =
            IsUnlikeData(profile, upper, lower, data)
            && !Repeats(joined)
            && Enumerable
                .Range(0, upper.Cells.Length)
                .All(column => upper[column].Length == 0 || data.TrueForAll(row => row[column] != upper[column]));
        return areNames && Matches(joined) >= Math.Max(Matches(upper.Cells), Matches(lower.Cells)) ? joined : null;
    }

    /// <summary>Whether a row has names for several columns each, as merged cells or as repeats.</summary>
    public static bool HasGroups(RawRow upper, RawRow lower) =>
        Repeats(upper.Cells)
        || Enumerable
            .Range(0, lower.Cells.Length)
            .Any(column => column > upper.FirstFilled && upper[column].Length == 0 && lower[column].Length > 0);

    // A row that names every column by itself is the header, and the one above it a title.
    private static bool NeedsUpper(RawRow upper, RawRow lower) =>
        Repeats(lower.Cells)
        || Array.Exists(lower.Cells, Placeholders.Contains)
        || (
            !upper.Cells.Any(Numbers.IsValue)
            && upper.Cells.Where((_, column) => lower[column].Length == 0).Any(name => name.Length > 0)
        );

    private static bool Repeats(string[] cells) =>
        cells.Where(cell => cell.Length > 0).Distinct().Count() < cells.Count(cell => cell.Length > 0);

    private static bool IsUnlikeData(SampleProfile profile, RawRow upper, RawRow lower, List<RawRow> data)
    {
        if (lower.Cells.Where((cell, column) => Placeholders.Contains(cell) && data.TrueForAll(row => row[column] != cell)).Any())
        {
            return true;
        }

        bool hasGroups = HasGroups(upper, lower);
        int signs = hasGroups ? 1 : 0;
        for (int column = 0; column < profile.UsualLength; column++)
        {
            string cell = lower[column];
            string[] below = [.. data.Select(row => row[column]).Where(text => text.Length > 0)];
            if (cell.Length == 0)
            {
                signs += hasGroups && below.Length == data.Count ? 1 : 0;
            }
            else if (below.Contains(cell))
            {
                // A box to tick repeats its name in the rows that tick it.
                if (!hasGroups || below.Length == data.Count || Array.Exists(below, text => text != cell))
                {
                    return false;
                }
            }
            else if (profile.Valueness(cell) >= 0)
            {
                // Only years and the like, which come again under each group.
                if (!hasGroups || profile.Valueness(cell) == 0 || lower.Cells.Count(other => other == cell) < 2)
                {
                    return false;
                }
            }
            else
            {
                int once = below.GroupBy(text => text).Count(texts => texts.Count() == 1);
                signs += profile.ValueColumns.Contains(column) || (once + 1) * RowsPerNewText <= below.Length ? 1 : 0;
            }
        }

        return signs >= FewestSigns;
    }

    private static string[] Names(RawRow upper, RawRow lower, int width)
    {
        var names = new string[width];
        string group = "";
        for (int column = 0; column < names.Length; column++)
        {
            string part = lower[column];
            group = upper[column].Length > 0 || part.Length == 0 ? upper[column] : group;
            names[column] =
                group.Length == 0 ? part
                : part.Length == 0 || part == group || Placeholders.Contains(part) ? group
                : $"{group} - {part}";
        }

        return names;
    }
}
