namespace ChoquetML.Core.Common.Distances;

/// <summary>The features of a table with constant ones dropped and, if asked, identical ones merged.</summary>
/// <param name="Groups">Each feature's group of identical features.</param>
/// <param name="Coordinates">The rows, with one column for each group.</param>
/// <param name="Caps">The largest gap of each column.</param>
/// <param name="Unit">The coordinate difference that stands for a gap of 1.</param>
internal sealed record DistinctFeatures(Grouping Groups, RowMatrix<float> Coordinates, float[] Caps, double Unit)
{
    public static DistinctFeatures Of(RowMatrix<double> points, GapRule rule, bool mergeIdentical)
    {
        var frame = new FloatFrame(points, rule, Sorting.Identity(points.Columns));
        var all = frame.Map(points);
        var hashes = new HashCode[all.Columns];
        bool[] varies = new bool[all.Columns];
        for (int row = 0; row < all.Rows; row++)
        {
            for (int column = 0; column < all.Columns; column++)
            {
                hashes[column].Add(all[row, column]);
                varies[column] |= all[row, column] != all[0, column];
            }
        }

        var groups = Grouping.OfEqual(
            all.Columns,
            column => mergeIdentical ? hashes[column].ToHashCode() : column,
            (x, y) => mergeIdentical && frame.Caps[x] == frame.Caps[y] && all.Column(x).AsSpan().SequenceEqual(all.Column(y)),
            column => varies[column]
        );
        int[] kept = groups.Firsts();
        return new DistinctFeatures(groups, all.TakeColumns(kept), Rows.Take(frame.Caps, kept), frame.Unit);
    }

    /// <summary>Some of the columns, given in ascending order, as features of their own.</summary>
    public DistinctFeatures Take(int[] columns) =>
        new(Grouping.Singletons(columns.Length), Coordinates.TakeColumns(columns), Rows.Take(Caps, columns), Unit);
}
