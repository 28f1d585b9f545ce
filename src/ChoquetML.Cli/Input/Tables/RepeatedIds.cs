namespace ChoquetML.Cli.Input.Tables;

/// <summary>Finds features that name who or what a row is about. A model can look the label up by them, and seem perfect.</summary>
internal static class RepeatedIds
{
    private const int FewestByName = 5;
    private const int FewestByLabels = 12;
    private const double ShareWithOneLabel = 0.98;

    // A real quantity changes its class a few times from its least value to its greatest; an id does so all the time.
    private const double ShareOfChanges = 0.25;

    public static void Warn(INotices notices, Table table, IReadOnlySet<int> stated)
    {
        foreach (
            var column in table.Features.Where(column => !stated.Contains(column.Position) && !NameHints.IsQuantity(column.Name))
        )
        {
            float[]? keys = column is TextColumn ? Keys(column) : IdColumns.WholeNumbers(column);
            var labels = (keys ?? [])
                .Zip(keys is null ? [] : Keys(table.Label!), (key, label) => (Key: key, Label: label))
                .Where(row => !float.IsNaN(row.Key) && !float.IsNaN(row.Label))
                .ToLookup(row => row.Key, row => row.Label);
            int rows = labels.Sum(group => group.Count());
            bool isCalledId = NameHints.IsId(column.Name) && labels.Count >= FewestByName && labels.Count < rows;
            if (isCalledId || (!table.IsRegression && TellsTheLabel(labels, rows)))
            {
                notices.Warn(
                    $"{table.Name}: column {Wording.Quote(column.Name)} looks like an id that repeats ({Wording.Count(labels.Count, "value")} in "
                        + $"{(table.RowCount > IdColumns.RowsToJudge ? "the first " : "")}{Wording.Count(rows, "row")}). As a feature it lets the model look up rows of the same id, which flatters the results. "
                        + $"Pass --group {column.Position + 1} if new rows will have new ids, or --categorical {column.Position + 1} if they will have these."
                );
            }
        }
    }

    private static float[] Keys(Column column) =>
        column is TextColumn texts
            ? [.. texts.Codes.Take(IdColumns.RowsToJudge).Select(code => code < 0 ? float.NaN : code)]
            : [.. ((NumberColumn)column).Values.Take(IdColumns.RowsToJudge)];

    private static bool TellsTheLabel(ILookup<float, float> labels, int rows)
    {
        if (labels.Count < FewestByLabels || rows < 2 * labels.Count)
        {
            return false;
        }

        int withOneLabel = labels.Where(group => group.All(label => label == group.First())).Sum(group => group.Count());
        float[] inOrder = [.. labels.OrderBy(group => group.Key).Select(group => group.First())];
        int changes = inOrder.Skip(1).Zip(inOrder).Count(pair => pair.First != pair.Second);
        return withOneLabel >= ShareWithOneLabel * rows
            && changes >= ShareOfChanges * labels.Count
            && changes >= 2 * inOrder.Distinct().Count();
    }
}
