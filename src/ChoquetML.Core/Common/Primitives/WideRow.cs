namespace ChoquetML.Core.Common.Primitives;

/// <summary>How many vectors hold one row. As a type argument it lets the compiler keep the row in registers.</summary>
internal interface IRowWidth
{
    static abstract int Vectors { get; }
}

internal readonly struct UpTo8 : IRowWidth
{
    public static int Vectors => 1;
}

internal readonly struct UpTo16 : IRowWidth
{
    public static int Vectors => 2;
}

internal readonly struct UpTo24 : IRowWidth
{
    public static int Vectors => 3;
}

/// <summary>Rows of at most 24 features, each padded with zeros to whole vectors.</summary>
internal static class WideRow
{
    public static RowMatrix<float> Pad(RowMatrix<float> rows)
    {
        var padded = new RowMatrix<float>(rows.Rows, Lanes.VectorsFor(rows.Columns) * Lanes.Count);
        for (int row = 0; row < rows.Rows; row++)
        {
            rows[row].CopyTo(padded[row]);
        }

        return padded;
    }

    public static Vector256<float>[] Pad(ReadOnlySpan<float> row)
    {
        var padded = new Vector256<float>[Lanes.VectorsFor(row.Length)];
        row.CopyTo(Lanes.Floats(padded));
        return padded;
    }

    /// <summary>The bit mask of the features whose gap is above a threshold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Above<TWidth>(ref float gaps, Vector256<float> threshold)
        where TWidth : struct, IRowWidth
    {
        uint mask = Lanes.Below(threshold, Vector256.LoadUnsafe(ref gaps));
        if (TWidth.Vectors > 1)
        {
            mask |= Lanes.Below(threshold, Vector256.LoadUnsafe(ref gaps, 8)) << 8;
        }

        if (TWidth.Vectors > 2)
        {
            mask |= Lanes.Below(threshold, Vector256.LoadUnsafe(ref gaps, 16)) << 16;
        }

        return mask;
    }
}
