namespace ChoquetML.Core.Anomalies;

/// <summary>Deduplication: how many of some equal rows count.</summary>
/// <remarks>
/// A row that was stored ten times would be its own neighbours, and make every new row look remote. But among categories and
/// small counts equal rows are natural, and their number says what is usual. So repeats count where they are no surprise.
/// </remarks>
internal static class RepeatedRows
{
    // A value is coarse if this many different rows have it. Rows of coarse values repeat naturally.
    private const int RowsOfCoarseValue = 5;

    // A row of this share, and this many times as frequent as most, is a usual case of its own, such as an idle account.
    private const double CommonShare = 0.02;
    private const double CommonRatio = 3;

    // If even the rarest tenth of the rows repeat, the whole table was copied that often.
    private const double RarestShare = 0.1;

    /// <summary>The rows that count, in ascending order.</summary>
    /// <param name="equal">Their groups of equal rows.</param>
    /// <param name="columns">One column of each group of copies.</param>
    public static int[] Counted(RowMatrix<float> values, Grouping equal, int[] columns)
    {
        if (equal.Count == values.Rows)
        {
            return Sorting.Identity(values.Rows);
        }

        var (byChance, isCoarse) = Survey(values, equal, columns);
        int[] sizes = [.. Enumerable.Range(0, equal.Count).Select(equal.Size).Order()];
        int copiesOfTable = sizes[(int)(RarestShare * sizes.Length)];
        double common = Math.Max(CommonShare * values.Rows, CommonRatio * sizes[sizes.Length / 2]);
        int[] CountedOf(int group)
        {
            int size = equal.Size(group);
            int natural = isCoarse[group] || size >= common ? size / copiesOfTable : 1;
            return equal[group][..Math.Clamp(Math.Max(natural, (int)Math.Round(byChance[group])), 1, size)].ToArray();
        }

        return [.. Enumerable.Range(0, equal.Count).SelectMany(CountedOf).Order()];
    }

    /// <summary>For each different row, how often independent columns would give it, and whether all its values are coarse.</summary>
    private static (double[] ByChance, bool[] IsCoarse) Survey(RowMatrix<float> values, Grouping equal, int[] columns)
    {
        int[] firsts = equal.Firsts();
        double[] byChance = Array.ConvertAll(firsts, _ => (double)values.Rows);
        bool[] isCoarse = Array.ConvertAll(firsts, _ => true);
        foreach (int column in columns)
        {
            foreach (var sharing in Enumerable.Range(0, firsts.Length).GroupBy(group => values[firsts[group], column]))
            {
                double share = sharing.Sum(equal.Size) / (double)values.Rows;
                foreach (int group in sharing)
                {
                    byChance[group] *= share;
                    isCoarse[group] &= sharing.Count() >= RowsOfCoarseValue;
                }
            }
        }

        return (byChance, isCoarse);
    }
}
