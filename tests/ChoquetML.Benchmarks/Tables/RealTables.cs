using System.Globalization;

namespace ChoquetML.Benchmarks.Tables;

/// <summary>Reads the real tables: numbers with gaps, text that becomes one-hot groups, and the label last.</summary>
internal static class RealTables
{
    // Enough folds are used to give about a fifth of this many test rows.
    private const double RowsForOneFold = 10_000;
    private const int Folds = 5;

    // The rest of a column's categories get no slot.
    private const int MostCategories = 100;

    public static DataSet[] All() => In("tables");

    /// <summary>The regressions of a collection, and then its classifications.</summary>
    public static DataSet[] In(string collection) =>
        [.. RawTable.PathsIn(collection).Select(RawTable.Read).OrderByDescending(table => table.IsRegression).Select(Encode)];

    public static IEnumerable<(int[] Train, int[] Test)> FoldsOf(DataSet data) =>
        Enumerable.Range(0, Math.Clamp((int)Math.Round(RowsForOneFold / data.Rows.Length), 1, Folds)).Select(data.Fold);

    private static DataSet Encode(RawTable table)
    {
        string[][] lines = table.Records;
        var slots = new List<float[]>();
        var categorical = new List<CategoricalFeature>();
        for (int column = 0; column < lines[0].Length - 1; column++)
        {
            string[] cells = Array.ConvertAll(lines, line => line[column]);
            if (cells.All(cell => cell == "" || !float.IsNaN(NumberOf(cell))))
            {
                slots.Add(Array.ConvertAll(cells, NumberOf));
                continue;
            }

            string[] categories =
            [
                .. cells
                    .CountBy(cell => cell)
                    .OrderByDescending(count => count.Value)
                    .Take(MostCategories)
                    .Select(count => count.Key),
            ];
            categorical.Add(CategoricalFeature.Slots(slots.Count, categories.Length));
            slots.AddRange(categories.Select(category => Array.ConvertAll(cells, cell => cell == category ? 1f : 0)));
        }

        string[] classes = [.. lines.Select(line => line[^1]).Distinct().Order(StringComparer.Ordinal)];
        return new DataSet(
            Path.GetFileName(table.Name),
            [.. lines.Select((_, row) => slots.Select(slot => slot[row]).ToArray())],
            Array.ConvertAll(lines, line => table.IsRegression ? NumberOf(line[^1]) : Array.IndexOf(classes, line[^1])),
            table.IsRegression
        )
        {
            Categorical = [.. categorical],
            Source = table,
        };
    }

    private static float NumberOf(string cell) =>
        float.TryParse(cell, CultureInfo.InvariantCulture, out float value) ? value : float.NaN;
}
