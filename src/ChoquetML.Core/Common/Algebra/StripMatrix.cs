using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Common.Algebra;

/// <summary>
/// A matrix stored as vertical strips of 24 columns, so that the kernels read memory in order. It can be reshaped and used
/// again, because allocating matrices of this size costs as much as filling them.
/// </summary>
internal sealed class StripMatrix
{
    private const int CacheLineDoubles = 8;

    private double[] _values = [];
    private int _start;

    public StripMatrix(int rows = 0, int columns = 0) => Reset(rows, columns);

    public int Rows { get; private set; }

    public int Strips { get; private set; }

    public Span<double> Values => _values.AsSpan(_start, Strips * Rows * Strip);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _values[_start + ((((int)((uint)column / Strip) * Rows) + row) * Strip) + (int)((uint)column % Strip)];
    }

    public static StripMatrix OfColumns(int rows, int columns, Func<int, double[]> columnAt)
    {
        var matrix = new StripMatrix(rows, columns);
        for (int column = 0; column < columns; column++)
        {
            matrix.SetColumn(column, columnAt(column));
        }

        return matrix;
    }

    /// <summary>Gives the matrix a new shape, and fills it with zeros.</summary>
    public void Reset(int rows, int columns)
    {
        Reshape(rows, columns);
        Values.Clear();
    }

    /// <summary>Gives the matrix a new shape, with values left over from earlier use.</summary>
    public void Reshape(int rows, int columns)
    {
        Rows = rows;
        Strips = StripsFor(columns);
        int needed = checked((Strips * Rows * Strip) + CacheLineDoubles);
        if (_values.Length < needed)
        {
            // A vector that straddles two cache lines takes twice as long to load; pinning keeps the alignment.
            _values = GC.AllocateUninitializedArray<double>(needed, pinned: true);
            long address = Marshal.UnsafeAddrOfPinnedArrayElement(_values, 0) / sizeof(double);
            _start = (int)(-address & (CacheLineDoubles - 1));
        }
    }

    /// <summary>Some consecutive rows of one strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Slice(int strip, int firstRow, int rows) =>
        _values.AsSpan(_start + (((strip * Rows) + firstRow) * Strip), rows * Strip);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> StripAt(int strip) => Slice(strip, 0, Rows);

    /// <summary>The square tiles of one strip from <paramref name="from"/> up to, but without, <paramref name="to"/>.</summary>
    public Span<double> Tiles(int strip, int from, int to) => Slice(strip, from * Strip, (to - from) * Strip);

    public Span<double> TileAt(int tileRow, int strip) => Tiles(strip, tileRow, tileRow + 1);

    /// <summary>Writes one column from the top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetColumn(int column, ReadOnlySpan<double> values)
    {
        var strip = StripAt(column / Strip)[(column % Strip)..];
        for (int row = 0; row < values.Length; row++)
        {
            strip[row * Strip] = values[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyColumn(int column, Span<double> values)
    {
        var strip = StripAt(column / Strip)[(column % Strip)..];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = strip[row * Strip];
        }
    }

    /// <summary>Adds leftᵀ·right, over their first rows, to the tiles on and above the diagonal.</summary>
    public void AddUpperProduct(StripMatrix left, StripMatrix right, int rows)
    {
        for (int strip = 0; strip < Strips; strip++)
        {
            for (int tileRow = 0; tileRow <= strip; tileRow++)
            {
                Best.AddProduct(TileAt(tileRow, strip), left.Slice(tileRow, 0, rows), right.Slice(strip, 0, rows));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(ReadOnlySpan<double> tile, Span<double> transposed)
    {
        for (int row = 0; row < Strip; row++)
        {
            var values = tile.Slice(row * Strip, Strip);
            for (int column = 0; column < values.Length; column++)
            {
                transposed[(column * Strip) + row] = values[column];
            }
        }
    }
}
