namespace ChoquetML.Core.Common.Primitives;

/// <summary>
/// Orders rows as the leaves of a k-d tree. Every split falls on a power of two times the leaf size, so each aligned run
/// of 2, 4, 8... leaves is a subtree, and the tree needs no pointers.
/// </summary>
internal static class SpatialOrder
{
    private const int SpreadSample = 64;

    /// <param name="leafSize">The number of rows that stay together.</param>
    /// <param name="importance">How much a gap counts in each column.</param>
    public static void ArrangeInplace(RowMatrix<float> values, Span<int> rows, int leafSize, double[] importance)
    {
        if (rows.Length <= leafSize)
        {
            return;
        }

        int left = leafSize;
        while (left < rows.Length - left)
        {
            left *= 2;
        }

        PartitionInplace(values, rows, WidestColumn(values, rows, importance), left);
        ArrangeInplace(values, rows[..left], leafSize, importance);
        ArrangeInplace(values, rows[left..], leafSize, importance);
    }

    private static int WidestColumn(RowMatrix<float> values, ReadOnlySpan<int> rows, double[] importance)
    {
        int step = Math.Max(1, rows.Length / SpreadSample);
        int widest = 0;
        double widestSpread = -1;
        for (int column = 0; column < values.Columns; column++)
        {
            double sum = 0;
            int count = 0;
            double spread = 0;
            for (int i = 0; i < rows.Length; i += step, count++)
            {
                sum += values[rows[i], column];
            }

            double mean = sum / count;
            for (int i = 0; i < rows.Length; i += step)
            {
                spread += Math.Abs(values[rows[i], column] - mean);
            }

            if (spread * importance[column] > widestSpread)
            {
                widest = column;
                widestSpread = spread * importance[column];
            }
        }

        return widest;
    }

    /// <summary>
    /// Quickselect on the rows themselves: afterwards none of the first <paramref name="left"/> is above any of the others.
    /// </summary>
    private static void PartitionInplace(RowMatrix<float> values, Span<int> rows, int column, int left)
    {
        using var rented = new Rented<float>(rows.Length);
        var keys = rented.Span;
        for (int i = 0; i < rows.Length; i++)
        {
            keys[i] = values[rows[i], column];
        }

        int low = 0;
        int high = rows.Length - 1;
        while (low < high)
        {
            // A scrambled place, because the middle is a bad pivot for data that rises and then falls.
            float pivot = keys[low + (int)(2654435761UL * (ulong)(low + high) % (ulong)(high - low + 1))];
            int up = low;
            int down = high;
            while (up <= down)
            {
                while (keys[up] < pivot)
                {
                    up++;
                }

                while (keys[down] > pivot)
                {
                    down--;
                }

                if (up <= down)
                {
                    (keys[up], keys[down]) = (keys[down], keys[up]);
                    (rows[up], rows[down]) = (rows[down], rows[up]);
                    up++;
                    down--;
                }
            }

            low = left > down ? up : low;
            high = left < up ? down : high;
        }
    }
}
