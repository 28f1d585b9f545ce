namespace ChoquetML.Core.Common.Internals;

/// <summary>Picks rows out of columns.</summary>
internal static class Rows
{
    public static T[] Take<T>(T[] column, int[] rows) => Array.ConvertAll(rows, row => column[row]);

    public static double[][] Take(double[][] columns, int[] rows) => Array.ConvertAll(columns, column => Take(column, rows));

    /// <summary>At most <paramref name="most"/> of the rows, drawn at random and in ascending order.</summary>
    public static int[] Draw(int count, int most, int seed) =>
        count <= most ? Sorting.Identity(count) : [.. Sorting.Shuffled(count, new Random(seed)).Take(most).Order()];
}
