namespace ChoquetML.Cli.Input.Tables;

/// <summary>Finds features that name who or what a row is about. A model can look the label up by them, and seem perfect.</summary>
internal static class RepeatedIds
{
    private const int FewestByName = 5;
    private const int FewestByLabels = 12;
    private const double ShareDisagreeing = 0.01;

    // A real quantity changes its class a few times from its least value to its greatest; an id does so all the time.
    private const double ShareOfChanges = 0.25;

    public static void Warn(INotices notices, Table table, IReadOnlySet<int> stated)
    {
        float[] labels = Keys(table.Label!);
        foreach (
            var column in table.Features.Where(column => !stated.Contains(column.Position) && !NameHints.IsQuantity(column.Name))
        )
        {
            float[] keys = column is TextColumn ? Keys(column) : IdColumns.WholeNumbers(column) ?? [];
            bool isCalledId = NameHints.IsId(column.Name);
            if (!isCalledId && (table.IsRegression || !TellsTheLabel(keys, labels)))
            {
                continue;
            }

            float[] known = Array.FindAll(keys, key => !float.IsNaN(key));
            int different = known.Distinct().Count();
            if (different >= FewestByName && different < known.Length)
            {
                notices.Warn(
                    $"{table.Name}: column {Wording.Quote(column.Name)} looks like an id that repeats ({Wording.Count(different, "value")} in "
                        + $"{(table.RowCount > IdColumns.RowsToJudge ? "the first " : "")}{Wording.Count(known.Length, "row")}). As a feature it lets the model look up rows of the same id, which flatters the results. "
                        + $"Pass --group {column.Position + 1} if new rows will have new ids, or --categorical {column.Position + 1} if they will have these."
                );
            }
        }
    }

    private static float[] Keys(Column column) =>
        column is TextColumn texts
            ? [.. texts.Codes.Take(IdColumns.RowsToJudge).Select(code => code < 0 ? float.NaN : code)]
            : [.. ((NumberColumn)column).Values.Take(IdColumns.RowsToJudge)];

    private static bool TellsTheLabel(float[] keys, float[] labels)
    {
        var labelOf = new Dictionary<float, float>();
        int rows = 0;
        int disagreeing = 0;
        for (int row = 0; row < keys.Length && disagreeing <= ShareDisagreeing * keys.Length; row++)
        {
            if (!float.IsNaN(keys[row]) && !float.IsNaN(labels[row]))
            {
                labelOf.TryAdd(keys[row], labels[row]);
                disagreeing += labelOf[keys[row]] == labels[row] ? 0 : 1;
                rows++;
            }
        }

        if (disagreeing > ShareDisagreeing * rows || labelOf.Count < FewestByLabels || rows < 2 * labelOf.Count)
        {
            return false;
        }

        float[] inOrder = [.. labelOf.OrderBy(each => each.Key).Select(each => each.Value)];
        int changes = inOrder.Skip(1).Zip(inOrder).Count(pair => pair.First != pair.Second);
        return changes >= ShareOfChanges * labelOf.Count && changes >= 2 * inOrder.Distinct().Count();
    }
}
