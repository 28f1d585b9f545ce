using System.Runtime.CompilerServices;
using ChoquetML.Core.Common.Algebra;
using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.Kernels;

/// <summary>How a loss changes with the logarithm of each part of a kernel.</summary>
internal sealed record KernelGradient(double[] Singles, double[] Pairs, double Noise, double GroupNoise);

/// <summary>
/// The negative log marginal likelihood of one minibatch (Rasmussen and Williams, 2006, equations 5.8 and 5.9). It is (yᵀK⁻¹y /
/// scale + log det K) / 2, with the first term summed over the outputs. Its gradient in K is (K⁻¹ − ααᵀ / scale) / 2, for the
/// dual coefficients α.
/// </summary>
internal sealed class MarginalLikelihood(TrainingPoints problem, Execution execution)
{
    // A tile on the diagonal holds each pair of rows twice.
    private const double ShareOnDiagonal = 0.5;

    private readonly KernelSystem _system = new(execution with { Threads = 1 });
    private readonly StripMatrix _closeness = new();
    private readonly StripMatrix _slopes = new();
    private readonly StripMatrix _votes = new();
    private readonly StripMatrix _scaledVotes = new();
    private int[] _rows = [];

    /// <summary>yᵀK⁻¹y. Its mean over the rows is the likeliest scale.</summary>
    public double Energy { get; private set; }

    private int Count => _rows.Length;

    public void Solve(int[] rows, Kernel kernel)
    {
        _rows = rows;
        _system.Solve(problem, rows, kernel, _closeness);
        _system.Cholesky.InvertFactor();
        _system.Cholesky.WriteInverse(_slopes);
        _votes.Reset(problem.Targets.Length, rows.Length);
        double energy = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            for (int output = 0; output < problem.Targets.Length; output++)
            {
                _votes[output, row] = _system.DualCoefficients[row, output];
                energy += _votes[output, row] * problem.Targets[output][rows[row]];
            }
        }

        Energy = energy;
    }

    /// <summary>The slopes for the kernel and the rows of the last <see cref="Solve"/>, which this uses up.</summary>
    public KernelGradient Gradient(Kernel kernel, double scale)
    {
        _scaledVotes.Reset(_votes.Rows, Count);
        Best.AddScaled(_scaledVotes.Values, -1 / scale, _votes.Values);
        _slopes.AddUpperProduct(_scaledVotes, _votes, _votes.Rows);
        CountPairsOnce();
        double byNoise = Enumerable.Range(0, Count).Sum(row => _slopes[row, row] / problem.Weights[_rows[row]]);
        double byGroup = Kernel.PairsInGroups(problem.GroupsOf(_rows)).Sum(pair => _slopes[pair.Row, pair.Column]);

        // Times its closeness, each entry is minus the loss's slope in that distance.
        for (int strip = 0; strip < _slopes.Strips; strip++)
        {
            Best.MultiplyInplace(_slopes.Slice(strip, 0, RowsOfStrip(strip)), _closeness.Slice(strip, 0, RowsOfStrip(strip)));
        }

        var weights = kernel.Weights;
        double[][] columns = [.. Enumerable.Range(0, weights.Singles.Length).Select(ColumnOf)];
        return new KernelGradient(
            [.. weights.Singles.Select((weight, axis) => -weight * SumGaps(columns[axis], axis, weights.Runs))],
            [.. weights.Pairs.Select(pair => -pair.Weight * SumLargerGaps(columns[pair.First], columns[pair.Second]))],
            byNoise * kernel.Noise,
            byGroup * kernel.GroupNoise
        );
    }

    private int RowsOfStrip(int strip) => Math.Min(Count, (strip + 1) * Strip);

    private void CountPairsOnce()
    {
        Span<double> shares = stackalloc double[Tile];
        shares.Fill(ShareOnDiagonal);
        for (int strip = 0; strip < _slopes.Strips; strip++)
        {
            Best.MultiplyInplace(_slopes.TileAt(strip, strip), shares);
        }
    }

    private double[] ColumnOf(int axis)
    {
        double[] column = new double[Padded(Count)];
        for (int strip = 0; strip < _slopes.Strips; strip++)
        {
            _system.Strips.Slice(strip, axis, 1).CopyTo(column.AsSpan(strip * Strip));
        }

        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumGaps(double[] column, int axis, AxisRuns runs)
    {
        Span<double> sums = stackalloc double[Strip];
        double total = 0;
        for (int strip = 0; strip < _slopes.Strips; strip++)
        {
            int rows = RowsOfStrip(strip);
            var own = column.AsSpan(strip * Strip, Strip);
            if (axis < runs.FirstLine)
            {
                Best.SumSquaredGaps(own, column.AsSpan(0, rows), _slopes.Slice(strip, 0, rows), sums);
            }
            else
            {
                Best.SumGaps(own, column.AsSpan(0, rows), _slopes.Slice(strip, 0, rows), runs.CapOf(axis), sums);
            }

            total += Total(sums);
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumLargerGaps(double[] first, double[] second)
    {
        Span<double> sums = stackalloc double[Strip];
        double total = 0;
        for (int strip = 0; strip < _slopes.Strips; strip++)
        {
            int rows = RowsOfStrip(strip);
            var own = new TwoAxes(first.AsSpan(strip * Strip, Strip), second.AsSpan(strip * Strip, Strip));
            Best.SumLargerGaps(
                own,
                new TwoAxes(first.AsSpan(0, rows), second.AsSpan(0, rows)),
                _slopes.Slice(strip, 0, rows),
                sums
            );
            total += Total(sums);
        }

        return total;
    }
}
