namespace ChoquetML.Columns;

/// <summary>The names of the features that a date or a time is taken apart into. Saved models have them, so they never change.</summary>
internal static class PartNames
{
    private static readonly Dictionary<ValuePart, string> Endings = new()
    {
        [ValuePart.DaysFromJanuary] = " (season: days from 1 Jan)",
        [ValuePart.DaysFromApril] = " (season: days from 1 Apr)",
        [ValuePart.Weekday] = " (weekday)",
        [ValuePart.HoursFromMidnight] = " (hours from 00:00)",
        [ValuePart.HoursFromSix] = " (hours from 06:00)",
    };

    /// <summary>A name that is not taken yet; it is added to those that are. The amount has its column's name.</summary>
    public static string Of(string column, ValuePart part, HashSet<string> taken)
    {
        string name = column + Endings.GetValueOrDefault(part);
        while (part != ValuePart.Amount && !taken.Add(name))
        {
            name += "_";
        }

        return name;
    }

    /// <summary>The column that a feature is a part of, or else the feature's own name.</summary>
    public static string ColumnOf(string feature)
    {
        string name = feature.TrimEnd('_');
        string? found = Endings.Values.FirstOrDefault(ending => name.EndsWith(ending, StringComparison.Ordinal));
        return found is null ? feature : name[..^found.Length];
    }
}
