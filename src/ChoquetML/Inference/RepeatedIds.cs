namespace ChoquetML.Inference;

/// <summary>Finds features that name who or what a row is about. A model can look the label up by them, and seem perfect.</summary>
internal static class RepeatedIds
{
    private const int FewestByName = 5;
    private const int FewestByLabels = 12;
    private const double ShareDisagreeing = 0.01;

    // A real quantity changes its class a few times from its least value to its greatest; an id does so all the time.
    private const double ShareOfChanges = 0.25;

    public static void Warn(CellSource source, IEnumerable<Finding> features, LabelFinding? label)
    {
        foreach (var column in features.Where(column => column.Keys.Length > 0 && !NameHints.IsQuantity(column.Name)))
        {
            if (!NameHints.IsId(column.Name) && !(label is { AreClasses: true } && TellsTheLabel(column.Keys, label.Values)))
            {
                continue;
            }

            double[] known = Array.FindAll(column.Keys, key => !double.IsNaN(key));
            int different = known.Distinct().Count();
            if (different >= FewestByName && different < known.Length)
            {
                string rows = (source.Lines.Count > Finding.RowsToJudge ? "the first " : "") + Phrase.Count(known.Length, "row");
                new CellColumn(source, column.Name, column.Origin).Warn(
                    $"looks like an id that repeats ({Phrase.Count(different, "value")} in {rows}). As a feature it lets the model look up rows of the same id, which flatters the results. "
                        + $"Pass {Advice.GroupColumnName(column.Name)} if new rows will have new ids, or {Advice.CategoricalColumns(column.Name)} if they will have these."
                );
            }
        }
    }

    private static bool TellsTheLabel(double[] keys, double[] labels)
    {
        var labelOf = new Dictionary<double, double>();
        int rows = 0;
        int disagreeing = 0;
        for (int row = 0; row < keys.Length && disagreeing <= ShareDisagreeing * keys.Length; row++)
        {
            if (!double.IsNaN(keys[row]) && !double.IsNaN(labels[row]))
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

        double[] inOrder = [.. labelOf.OrderBy(each => each.Key).Select(each => each.Value)];
        int changes = inOrder.Skip(1).Zip(inOrder).Count(pair => pair.First != pair.Second);
        return changes >= ShareOfChanges * labelOf.Count && changes >= 2 * inOrder.Distinct().Count();
    }
}
