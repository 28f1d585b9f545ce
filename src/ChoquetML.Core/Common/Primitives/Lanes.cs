namespace ChoquetML.Core.Common.Primitives;

/// <summary>
/// Eight floats at a time, on every processor: the runtime splits a vector in two on Arm and emulates it without vector
/// hardware. One width keeps data layouts and the order of sums the same everywhere.
/// </summary>
/// <remarks>
/// Everything compared here is non-negative and never NaN. Such floats order as their bits do, and integer minimum and
/// maximum are single instructions, where the floating-point ones also have to handle NaN.
/// </remarks>
internal static class Lanes
{
    public const int Count = 8;

    public static int VectorsFor(int values) => (values + Count - 1) / Count;

    public static Span<Vector256<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector256<float>>(values);

    public static Span<float> Floats(Span<Vector256<float>> vectors) => MemoryMarshal.Cast<Vector256<float>, float>(vectors);

    /// <summary>Stores blocks of rows feature by feature: each row of the result has some vectors for each feature.</summary>
    public static RowMatrix<Vector256<float>> Interleave(RowMatrix<float> rows, int vectors)
    {
        int size = vectors * Count;
        var blocks = new RowMatrix<Vector256<float>>((rows.Rows + size - 1) / size, rows.Columns * vectors);
        for (int row = 0; row < rows.Rows; row++)
        {
            var block = Floats(blocks[row / size]);
            for (int column = 0; column < rows.Columns; column++)
            {
                block[(column * size) + (row % size)] = rows[row, column];
            }
        }

        return blocks;
    }

    /// <summary>Eight table cells. The caller vouches for the indices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Gather(ReadOnlySpan<float> table, ReadOnlySpan<int> indices)
    {
        Debug.Assert(!indices[..Count].ContainsAnyExceptInRange(0, table.Length - 1));
        ref float cells = ref MemoryMarshal.GetReference(table);
        return Vector256.Create(
            Unsafe.Add(ref cells, (uint)indices[0]),
            Unsafe.Add(ref cells, (uint)indices[1]),
            Unsafe.Add(ref cells, (uint)indices[2]),
            Unsafe.Add(ref cells, (uint)indices[3]),
            Unsafe.Add(ref cells, (uint)indices[4]),
            Unsafe.Add(ref cells, (uint)indices[5]),
            Unsafe.Add(ref cells, (uint)indices[6]),
            Unsafe.Add(ref cells, (uint)indices[7])
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Min(Vector256<float> x, Vector256<float> y) =>
        Vector256.Min(x.AsInt32(), y.AsInt32()).AsSingle();

    /// <summary>Right also when one of the two is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Max(Vector256<float> x, Vector256<float> y) =>
        Vector256.Max(x.AsInt32(), y.AsInt32()).AsSingle();

    /// <summary>The cap is infinite for a number, and turns any difference of category codes into one unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Gap(Vector256<float> x, Vector256<float> y, Vector256<float> cap) =>
        Min(Vector256.Abs(x - y), cap);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> GapToRange(
        Vector256<float> x,
        Vector256<float> low,
        Vector256<float> high,
        Vector256<float> cap
    ) => Min(Max(Max(low - x, Vector256<float>.Zero), x - high), cap);

    /// <summary>One bit for each lane where x is less than y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Below(Vector256<float> x, Vector256<float> y) =>
        Vector256.LessThan(x.AsInt32(), y.AsInt32()).ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Least(Vector256<int> values)
    {
        var least = Vector128.Min(values.GetLower(), values.GetUpper());
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2, 3, 0, 1)));
        return Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>Adds weighted values to eight running sums in double precision, or lowers eight running minima.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(
        Vector256<float> values,
        Vector256<double> lowerWeights,
        Vector256<double> upperWeights,
        bool minimum,
        ref Vector256<double> lower,
        ref Vector256<double> upper
    )
    {
        lower = minimum
            ? Vector256.Min(lower, Vector256.WidenLower(values))
            : lower + (Vector256.WidenLower(values) * lowerWeights);
        upper = minimum
            ? Vector256.Min(upper, Vector256.WidenUpper(values))
            : upper + (Vector256.WidenUpper(values) * upperWeights);
    }
}
