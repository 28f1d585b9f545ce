using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Common.Algebra;

/// <summary>
/// Factors a positive definite matrix as UᵀU, tile by tile, and solves and inverts with the factor. The result does not depend
/// on the thread count or the vector width. One instance serves many matrices in turn.
/// </summary>
/// <remarks>
/// Math.NET's managed factorisation is neither blocked nor vectorised, and its native providers are not portable.
/// Above the diagonal the matrix comes to hold U. On it, it holds the tiles of M = U⁻ᵀ, and below it the rest of M once
/// <see cref="InvertFactor"/> has run. The inverse is MᵀM.
/// </remarks>
internal sealed class Cholesky(Execution execution)
{
    // Smaller matrices are done before other threads could start.
    private const int FewestThreadedStrips = 20;

    // A panel of this many strips is about what the second-level cache holds.
    private const int PanelStrips = 4;

    // Rounding can leave a nearly singular matrix with a pivot of 0 or less.
    private const double LeastPivotShare = 1e-12;

    // Minus the inverse of each diagonal tile of U.
    private readonly StripMatrix _pivots = new();

    /// <summary>After <see cref="Reset"/>, the caller fills the tiles on and above the diagonal.</summary>
    public StripMatrix Matrix { get; } = new();

    public int Size { get; private set; }

    private int Strips => Matrix.Strips;

    public void Reset(int size)
    {
        Size = size;
        Matrix.Reshape(Padded(size), size);
        _pivots.Reshape(Strip, size);
    }

    public void Factor()
    {
        PadWithIdentity();
        for (int first = 0; first < Strips; first += PanelStrips)
        {
            FactorPanel(first, Math.Min(Strips, first + PanelStrips));
        }
    }

    /// <summary>Replaces each column b, padded with zeros to whole tiles, by the solution x of UᵀU·x = b.</summary>
    public void SolveInplace(StripMatrix columns)
    {
        Span<double> sum = stackalloc double[Tile];
        Span<double> transposed = stackalloc double[Tile];
        WhitenInplace(columns);
        for (int strip = 0; strip < columns.Strips; strip++)
        {
            for (int step = Strips - 1; step >= 0; step--)
            {
                var tile = columns.TileAt(step, strip);
                sum.Clear();
                for (int later = step + 1; later < Strips; later++)
                {
                    StripMatrix.Transpose(Matrix.TileAt(step, later), transposed);
                    Best.AddProduct(sum, transposed, columns.TileAt(later, strip));
                }

                Best.AddScaled(tile, -1, sum);
                sum.Clear();
                Best.AddProduct(sum, Matrix.TileAt(step, step), tile);
                sum.CopyTo(tile);
            }
        }
    }

    /// <summary>Works out the columns of M from one on. They cost the cube of their number, so wanted rows should come last.</summary>
    public void InvertFactor(int firstColumn = 0)
    {
        int first = firstColumn / Strip;
        int panels = (Strips - first + PanelStrips - 1) / PanelStrips;
        For(0, panels, panel => InvertPanel(first + (panel * PanelStrips)));
    }

    /// <summary>The inverse's diagonal, padded to whole tiles. It is right in the columns of <see cref="InvertFactor"/>.</summary>
    public double[] InverseDiagonal(int firstColumn = 0)
    {
        double[] diagonal = new double[Matrix.Rows];
        for (int strip = firstColumn / Strip; strip < Strips; strip++)
        {
            Best.SumSquares(Matrix.Tiles(strip, strip, Strips), diagonal.AsSpan(strip * Strip, Strip));
        }

        return diagonal;
    }

    /// <summary>The tiles of the inverse on and above the diagonal, after <see cref="InvertFactor"/> for all columns.</summary>
    public void WriteInverse(StripMatrix inverse)
    {
        inverse.Reset(Matrix.Rows, Size);
        For(0, Strips, strip =>
        {
            for (int tileRow = 0; tileRow <= strip; tileRow++)
            {
                var tile = inverse.TileAt(tileRow, strip);
                Best.AddProduct(tile, Matrix.Tiles(tileRow, strip, Strips), Matrix.Tiles(strip, strip, Strips));
            }
        });
    }

    /// <summary>Replaces each column b by U⁻ᵀb, so that the dot product of two results is bᵀ·inverse·b.</summary>
    public void WhitenInplace(StripMatrix columns)
    {
        for (int strip = 0; strip < columns.Strips; strip++)
        {
            for (int step = 0; step < Strips; step++)
            {
                Eliminate(columns, strip, step, from: 0);
            }
        }
    }

    /// <summary>Some tile rows of U. Doing them together reads each later strip from memory once, and not once for each.</summary>
    private void FactorPanel(int first, int end)
    {
        void EliminateUpTo(int strip, int last)
        {
            for (int step = first; step < last; step++)
            {
                Eliminate(Matrix, strip, step, from: 0);
            }
        }

        for (int strip = first; strip < end; strip++)
        {
            EliminateUpTo(strip, strip);
            FactorDiagonalTile(strip);
        }

        For(end, Strips, strip => EliminateUpTo(strip, end));
    }

    private void InvertPanel(int first)
    {
        for (int step = first + 1; step < Strips; step++)
        {
            for (int strip = first; strip < Math.Min(step, first + PanelStrips); strip++)
            {
                Matrix.TileAt(step, strip).Clear();
                Eliminate(Matrix, strip, step, from: strip);
            }
        }
    }

    /// <summary>One tile of forward substitution with Uᵀ, in a strip that is 0 above the tile <paramref name="from"/>.</summary>
    private void Eliminate(StripMatrix columns, int strip, int step, int from)
    {
        Span<double> excess = stackalloc double[Tile];
        var tile = columns.TileAt(step, strip);
        Best.AddScaled(excess, -1, tile);
        Best.AddProduct(excess, Matrix.Tiles(step, from, step), columns.Tiles(strip, from, step));
        tile.Clear();
        Best.AddProduct(tile, _pivots.StripAt(step), excess);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FactorDiagonalTile(int step)
    {
        Span<double> rest = stackalloc double[Tile];
        var tile = Matrix.TileAt(step, step);
        Best.AddProduct(rest, Matrix.Tiles(step, 0, step), Matrix.Tiles(step, 0, step));
        Best.AddScaled(rest, -1, tile);

        // The row operations that reduce the tile to U turn the identity into U⁻ᵀ. The tile's rest is held negated.
        Span<double> inverse = stackalloc double[Tile];
        for (int row = 0; row < Strip; row++)
        {
            var own = rest.Slice(row * Strip, Strip);
            var ownInverse = inverse.Slice(row * Strip, Strip);
            double pivot = Math.Max(-own[row], LeastPivotShare * tile[(row * Strip) + row]);
            ownInverse[row] = 1;
            for (int below = row + 1; below < Strip; below++)
            {
                double factor = own[below] / pivot;
                Best.AddScaled(rest.Slice(below * Strip, Strip), factor, own);
                Best.AddScaled(inverse.Slice(below * Strip, Strip), factor, ownInverse);
            }

            tile.Slice(row * Strip, Strip).Clear();
            Best.AddScaled(tile.Slice(row * Strip, Strip), 1 / Math.Sqrt(pivot), ownInverse);
        }

        StripMatrix.Transpose(tile, inverse);
        _pivots.StripAt(step).Clear();
        Best.AddScaled(_pivots.StripAt(step), -1, inverse);
    }

    private void PadWithIdentity()
    {
        for (int column = Size; column < Matrix.Rows; column++)
        {
            for (int row = 0; row < column; row++)
            {
                Matrix[row, column] = 0;
            }

            Matrix.Slice(Strips - 1, column, 1).Clear();
            Matrix[column, column] = 1;
        }
    }

    private void For(int first, int end, Action<int> body)
    {
        if (execution.Threads > 1 && Strips >= FewestThreadedStrips)
        {
            execution.For(end - first, item => body(first + item));
            return;
        }

        execution.Cancellation.ThrowIfCancellationRequested();
        for (int item = first; item < end; item++)
        {
            body(item);
        }
    }
}
