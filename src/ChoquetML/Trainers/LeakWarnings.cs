namespace ChoquetML.Trainers;

/// <summary>Names the columns that give the label away, or most of a class.</summary>
internal static class LeakWarnings
{
    private const int MostNamed = 5;

    public static void Warn(TrainingData data, FeatureLayout layout, LabelValues classes, Execution execution)
    {
        if (data.Outcomes is null)
        {
            return;
        }

        void Name(string[] columns, string what)
        {
            string names = Phrase.List(columns.Select(Phrase.Quote), MostNamed);
            execution.WarnOf(
                FitWarningKind.LabelLeak,
                $"{(columns.Length == 1 ? "The column" : "Each of the columns")} {names} alone gives {what} away. If it is not known when you predict, or was made from the label, leave it out: the model will do far worse than its tests say."
            );
        }

        string ColumnOf(int feature) => layout.Features[feature].ColumnName;
        var rows = data.RowsFor(layout);
        string[] whole = [.. LabelLeaks.Find(rows, execution).Select(ColumnOf).Distinct()];
        if (whole.Length > 0)
        {
            Name(whole, "the label");
        }

        var partial = ClassLeaks.Find(rows, execution).DistinctBy(leak => ColumnOf(leak.Feature));
        foreach (var leaks in partial.Where(leak => !whole.Contains(ColumnOf(leak.Feature))).GroupBy(leak => leak.Class))
        {
            string[] columns = [.. leaks.Select(leak => ColumnOf(leak.Feature))];
            Name(columns, $"most of the class {Phrase.Quote(classes.Names[leaks.Key])}");
        }
    }
}
