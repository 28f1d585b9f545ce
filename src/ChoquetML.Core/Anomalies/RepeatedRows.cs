using MathNet.Numerics.Statistics;

namespace ChoquetML.Core.Anomalies;

/// <summary>Decides how many of some equal rows count.</summary>
/// <remarks>
/// A row that was stored ten times would be its own neighbours, and make every new row look remote. But among a few categories
/// equal rows are natural, and their number says what is usual. So a row counts as often as independent columns would repeat it.
/// </remarks>
internal static class RepeatedRows
{
    // A row of this share, and this many times as frequent as most, is a usual case of its own, such as an idle account.
    private const double CommonShare = 0.02;
    private const double CommonRatio = 3;

    /// <summary>The rows that count, in ascending order.</summary>
    /// <param name="values">All rows.</param>
    /// <param name="equal">Their groups of equal rows.</param>
    /// <param name="columns">One column of each group of copies.</param>
    public static int[] Counted(RowMatrix<float> values, Grouping equal, int[] columns)
    {
        int[] repeated = [.. Enumerable.Range(0, equal.Count).Where(group => equal.Size(group) > 1)];
        double[] expected = [.. repeated.Select(_ => (double)values.Rows)];
        foreach (int column in repeated.Length == 0 ? [] : columns)
        {
            var same = new RowMatrix<float>(values.Rows, 1, values.Column(column)).GroupEqualRows();
            for (int place = 0; place < repeated.Length; place++)
            {
                expected[place] *= same.Size(same.GroupOf[equal.First(repeated[place])]) / (double)values.Rows;
            }
        }

        int[] counts = [.. Enumerable.Range(0, equal.Count).Select(equal.Size)];
        double common = Math.Max(CommonShare * values.Rows, CommonRatio * counts.Select(count => (double)count).Median());
        foreach (var (group, byChance) in repeated.Zip(expected).Where(each => counts[each.First] < common))
        {
            counts[group] = Math.Clamp((int)Math.Round(byChance), 1, counts[group]);
        }

        return [.. Enumerable.Range(0, equal.Count).SelectMany(group => equal[group][..counts[group]].ToArray()).Order()];
    }
}
