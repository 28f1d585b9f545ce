using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>
/// Replaces each cell of a table of non-negative floats by the minimum over the cells whose index is a subset of its own.
/// </summary>
internal static class SubsetMinimum
{
    /// <summary>Recurses so that most passes stay in the processor's cache, and takes two index bits in each pass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SpreadInplace(Span<Vector256<float>> table)
    {
        if (table.Length < 4)
        {
            table[0] = WithinVector(table[0]);
            table[^1] = Lanes.Min(table[0], WithinVector(table[^1]));
            return;
        }

        int quarter = table.Length / 4;
        var neither = table[..quarter];
        var first = table.Slice(quarter, quarter);
        var second = table.Slice(2 * quarter, quarter);
        var both = table.Slice(3 * quarter, quarter);
        if (quarter <= 2)
        {
            foreach (ref var vector in table)
            {
                vector = WithinVector(vector);
            }

            for (int i = 1; quarter == 2 && i < table.Length; i += 2)
            {
                table[i] = Lanes.Min(table[i], table[i - 1]);
            }
        }
        else
        {
            SpreadInplace(neither);
            SpreadInplace(first);
            SpreadInplace(second);
            SpreadInplace(both);
        }

        for (int i = 0; i < neither.Length; i++)
        {
            var withFirst = Lanes.Min(first[i], neither[i]);
            var withSecond = Lanes.Min(second[i], neither[i]);
            both[i] = Lanes.Min(both[i], Lanes.Min(withFirst, withSecond));
            first[i] = withFirst;
            second[i] = withSecond;
        }
    }

    /// <summary>Shuffles the halves apart, because only 128-bit shuffles are fast on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> WithinVector(Vector256<float> cells)
    {
        var lower = WithinHalf(cells.GetLower().AsInt32());
        return Vector256.Create(lower, Vector128.Min(lower, WithinHalf(cells.GetUpper().AsInt32()))).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> WithinHalf(Vector128<int> cells)
    {
        cells = Vector128.Min(cells, Vector128.Shuffle(cells, Vector128.Create(0, 0, 2, 2)));
        return Vector128.Min(cells, Vector128.Shuffle(cells, Vector128.Create(0, 1, 0, 1)));
    }
}
