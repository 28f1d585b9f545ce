using static ChoquetML.Core.Common.Algebra.WideKernels;

namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>How a loss changes with the logarithm of each part of a kernel.</summary>
internal sealed record KernelGradient(double[] Singles, double[] Pairs, double Noise, double GroupNoise);

/// <summary>
/// The negative log marginal likelihood of one minibatch (Rasmussen and Williams, 2006, equations 5.8 and 5.9). It is (yᵀK⁻¹y /
/// scale + log det K) / 2, with the first term summed over the outputs. Its gradient in K is (K⁻¹ − ααᵀ / scale) / 2, for the
/// dual coefficients α.
/// </summary>
internal sealed class MarginalLikelihood(TrainingPoints training, Execution execution)
{
    // A tile on the diagonal holds each pair of rows twice.
    private const double ShareOnDiagonal = 0.5;

    private readonly KernelSystem _system = new(execution with { Threads = 1 });
    private readonly StripMatrix _covariances = new();
    private readonly StripMatrix _gradient = new();
    private readonly StripMatrix _alphas = new();
    private readonly StripMatrix _scaledAlphas = new();
    private int[] _rows = [];

    private delegate void StripSum(int start, int rows, Span<double> slopes, Span<double> sums);

    /// <summary>yᵀK⁻¹y. Its mean over the rows is the likeliest scale.</summary>
    public double DataFit { get; private set; }

    private int Count => _rows.Length;

    public void Solve(int[] rows, Kernel kernel)
    {
        _rows = rows;
        _system.Solve(training, rows, kernel, _covariances);
        _system.Cholesky.InvertFactor();
        _system.Cholesky.WriteInverse(_gradient);
        _alphas.Reset(training.Targets.Length, rows.Length);
        double dataFit = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            for (int output = 0; output < training.Targets.Length; output++)
            {
                _alphas[output, row] = _system.DualCoefficients[row, output];
                dataFit += _alphas[output, row] * training.Targets[output][rows[row]];
            }
        }

        DataFit = dataFit;
    }

    /// <summary>The slopes for the kernel and the rows of the last <see cref="Solve"/>, which this uses up.</summary>
    public KernelGradient Gradient(Kernel kernel, double scale)
    {
        _scaledAlphas.Reset(_alphas.Rows, Count);
        Best.AddScaled(_scaledAlphas.Values, -1 / scale, _alphas.Values);
        _gradient.AddUpperProduct(_scaledAlphas, _alphas, _alphas.Rows);
        CountPairsOnce();
        double byNoise = Enumerable.Range(0, Count).Sum(row => _gradient[row, row] / training.Weights[_rows[row]]);
        double byGroup = Kernel.PairsInGroups(training.GroupsOf(_rows)).Sum(pair => _gradient[pair.Row, pair.Column]);

        // Times its exp(−distance), each entry is minus the loss's slope in that distance.
        for (int strip = 0; strip < _gradient.Strips; strip++)
        {
            var slopes = _gradient.Slice(strip, 0, RowsOfStrip(strip));
            TensorPrimitives.Multiply(slopes, _covariances.Slice(strip, 0, RowsOfStrip(strip)), slopes);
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
        for (int strip = 0; strip < _gradient.Strips; strip++)
        {
            TensorPrimitives.Multiply(_gradient.TileAt(strip, strip), ShareOnDiagonal, _gradient.TileAt(strip, strip));
        }
    }

    private double[] ColumnOf(int axis)
    {
        double[] column = new double[Padded(Count)];
        for (int strip = 0; strip < _gradient.Strips; strip++)
        {
            _system.Strips.Slice(strip, axis, 1).CopyTo(column.AsSpan(strip * Strip));
        }

        return column;
    }

    private double SumGaps(double[] column, int axis, AxisRuns runs) =>
        axis < runs.FirstLine
            ? SumOverStrips(
                (start, rows, slopes, sums) =>
                    Best.SumSquaredGaps(column.AsSpan(start, Strip), column.AsSpan(0, rows), slopes, sums)
            )
            : SumOverStrips(
                (start, rows, slopes, sums) =>
                    Best.SumGaps(column.AsSpan(start, Strip), column.AsSpan(0, rows), slopes, runs.CapOf(axis), sums)
            );

    private double SumLargerGaps(double[] first, double[] second)
    {
        TwoAxes Part(int start, int length) => new(first.AsSpan(start, length), second.AsSpan(start, length));
        return SumOverStrips((start, rows, slopes, sums) => Best.SumLargerGaps(Part(start, Strip), Part(0, rows), slopes, sums));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SumOverStrips(StripSum sum)
    {
        Span<double> sums = stackalloc double[Strip];
        double total = 0;
        for (int strip = 0; strip < _gradient.Strips; strip++)
        {
            sum(strip * Strip, RowsOfStrip(strip), _gradient.Slice(strip, 0, RowsOfStrip(strip)), sums);
            total += Total(sums);
        }

        return total;
    }
}
