namespace ChoquetML.Columns;

/// <summary>The names of the features that a date, a time or a text is taken apart into. Saved models have them, so they never change.</summary>
internal static class PartNames
{
    private const string FirstNumber = " (first number)";

    private static readonly Dictionary<ValuePart, string> Endings = new()
    {
        [ValuePart.DaysFromJanuary] = " (season: days from 1 Jan)",
        [ValuePart.DaysFromApril] = " (season: days from 1 Apr)",
        [ValuePart.Weekday] = " (weekday)",
        [ValuePart.HoursFromMidnight] = " (hours from 00:00)",
        [ValuePart.HoursFromSix] = " (hours from 06:00)",
    };

    /// <summary>A name that is not taken yet; it is added to those that are. The amount has its column's name.</summary>
    public static string Of(string column, ValuePart part, HashSet<string> taken) =>
        part == ValuePart.Amount ? column : Unused(column + Endings[part], taken);

    /// <summary>The same for the first number in a text.</summary>
    public static string OfFirstNumber(string column, HashSet<string> taken) => Unused(column + FirstNumber, taken);

    /// <summary>The column that a feature is a part of, or else the feature's own name.</summary>
    public static string ColumnOf(string feature)
    {
        string name = feature.TrimEnd('_');
        string? found = Endings
            .Values.Append(FirstNumber)
            .FirstOrDefault(ending => name.EndsWith(ending, StringComparison.Ordinal));
        return found is null ? feature : name[..^found.Length];
    }

    private static string Unused(string name, HashSet<string> taken) => taken.Add(name) ? name : Unused(name + "_", taken);
}
