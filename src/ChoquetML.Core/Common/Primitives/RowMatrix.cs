namespace ChoquetML.Core.Common.Primitives;

/// <summary>Rows of equal width in one array.</summary>
internal sealed class RowMatrix<T>(int rows, int columns, T[] values)
    where T : unmanaged, IEquatable<T>
{
    public RowMatrix(int rows, int columns)
        : this(rows, columns, new T[checked(rows * columns)]) { }

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public T[] Values { get; } = values;

    public Span<T> this[int row] => Values.AsSpan(row * Columns, Columns);

    public ref T this[int row, int column] => ref Values[(row * Columns) + column];

    /// <summary>
    /// A copy of one column. Passing the same buffer for each column of a long table keeps the peak memory down.
    /// </summary>
    public T[] Column(int column, T[]? buffer = null)
    {
        var result = buffer ?? new T[Rows];
        for (int row = 0; row < Rows; row++)
        {
            result[row] = this[row, column];
        }

        return result;
    }

    public RowMatrix<T> TakeRows(IReadOnlyList<int> chosen)
    {
        var result = new RowMatrix<T>(chosen.Count, Columns);
        for (int row = 0; row < result.Rows; row++)
        {
            this[chosen[row]].CopyTo(result[row]);
        }

        return result;
    }

    /// <summary>The chosen columns, given in ascending order; this very table if they are all of them.</summary>
    public RowMatrix<T> TakeColumns(int[] chosen)
    {
        if (chosen.Length == Columns)
        {
            return this;
        }

        var result = new RowMatrix<T>(Rows, chosen.Length);
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < chosen.Length; column++)
            {
                result[row, column] = this[row, chosen[column]];
            }
        }

        return result;
    }

    /// <summary>Groups the rows that are equal bit for bit and, if given, have the same tag.</summary>
    public Grouping GroupEqualRows(Func<int, double>? tag = null) =>
        Grouping.OfEqual(
            Rows,
            row =>
            {
                var hash = default(HashCode);
                hash.AddBytes(MemoryMarshal.AsBytes(this[row]));
                hash.Add(tag?.Invoke(row));
                return hash.ToHashCode();
            },
            (x, y) =>
                MemoryMarshal.AsBytes(this[x]).SequenceEqual(MemoryMarshal.AsBytes(this[y])) && tag?.Invoke(x) == tag?.Invoke(y)
        );
}

internal static class RowMatrix
{
    /// <summary>Copies a caller's rows, refusing ragged, empty and non-finite input.</summary>
    public static RowMatrix<double> FromRows(IReadOnlyList<double[]> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows.Count == 0)
        {
            throw new ArgumentException("There are no rows; at least one is needed.", nameof(rows));
        }

        Limits.CheckFeatures(rows[0]?.Length ?? 0, nameof(rows));
        Limits.CheckCells(rows.Count, rows[0].Length);
        var table = new RowMatrix<double>(rows.Count, rows[0].Length);
        for (int row = 0; row < rows.Count; row++)
        {
            if (rows[row]?.Length != table.Columns || !Array.TrueForAll(rows[row], double.IsFinite))
            {
                string name = Text.Of($"rows[{row}]");
                Check.Length(rows[row]?.Length ?? 0, table.Columns, name);
                Check.Finite(rows[row], name);
            }

            rows[row].CopyTo(table[row]);
        }

        return table;
    }
}

/// <summary>Picks rows out of columns.</summary>
internal static class Rows
{
    public static T[] Take<T>(T[] column, int[] rows) => Array.ConvertAll(rows, row => column[row]);

    public static double[][] Take(double[][] columns, int[] rows) => Array.ConvertAll(columns, column => Take(column, rows));

    /// <summary>At most <paramref name="most"/> of the rows, drawn at random and in ascending order.</summary>
    public static int[] Draw(int count, int most, int seed) =>
        count <= most ? Sorting.Identity(count) : [.. Sorting.Shuffled(count, new Random(seed)).Take(most).Order()];
}
