using static ChoquetML.Core.Auto.Blending.ClassBlend;

namespace ChoquetML.Core.Auto.Blending;

/// <summary>Fits a <see cref="ClassBlend"/> for the least log-loss, by Newton steps. No learner may count against itself.</summary>
internal sealed class ClassBlendFitter
{
    private const int MostSteps = 40;
    private const double Converged = 1e-3;
    private const double ShortestStep = 1e-3;

    // The precision of the prior around the expected factors, which are about a geometric mean of the learners.
    private const double PriorPrecision = 4;
    private static readonly double[] PriorMeans = [0.5, 0.25, 0, 0.25, 0, 0];
    private static readonly double[] Lowest = [0, 0, 0, 0, 0, -20];

    private readonly OutOfFoldPredictions _outOfFold;
    private readonly RowMatrix<double> _signals;
    private readonly double[] _probabilities;

    private ClassBlendFitter(OutOfFoldPredictions outOfFold, double[] classShares)
    {
        _outOfFold = outOfFold;
        _probabilities = new double[classShares.Length];
        _signals = new RowMatrix<double>(outOfFold.Weights.Length * Classes, Signals);
        for (int row = 0; row < outOfFold.Weights.Length; row++)
        {
            for (int label = 0; label < Classes; label++)
            {
                var answers = outOfFold.Answers[row];
                WriteSignals(answers[label], answers[Classes + label], classShares[label], SignalsOf(row, label));
            }
        }
    }

    private int Classes => _probabilities.Length;

    public static ClassBlend Fit(OutOfFoldPredictions outOfFold, double[] classShares, Execution execution)
    {
        var fitter = new ClassBlendFitter(outOfFold, classShares);
        double[] factors = PriorMeans;
        double loss = fitter.LossAt(factors);
        for (int step = 0; step < MostSteps; step++)
        {
            execution.Report(FitProgress.Tuning, step / (double)MostSteps);
            double before = loss;
            (factors, loss) = fitter.Improve(factors, loss);
            if (before - loss < Converged)
            {
                break;
            }
        }

        execution.Report(FitProgress.Tuning, 1);
        return new ClassBlend(factors, classShares, fitter.SharesAt(factors));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddOuterProduct(double[,] sum, double weight, ReadOnlySpan<double> signals, ReadOnlySpan<double> mean)
    {
        for (int i = 0; i < Signals; i++)
        {
            for (int j = 0; j < Signals; j++)
            {
                sum[i, j] += weight * (signals[i] - mean[i]) * (signals[j] - mean[j]);
            }
        }
    }

    private Span<double> SignalsOf(int row, int label) => _signals[(row * Classes) + label];

    private (double[] Factors, double Loss) Improve(double[] factors, double loss)
    {
        var (slope, curvature) = DerivativesAt(factors);
        double[] lowestMove = [.. Lowest.Zip(factors, (lowest, factor) => lowest - factor)];
        double[] move = BoundedQuadratic.Minimize(curvature, slope, lowestMove);
        for (double length = 1; length > ShortestStep; length /= 2)
        {
            double[] next = [.. factors.Zip(move, (factor, change) => factor + (length * change))];
            double nextLoss = LossAt(next);
            if (nextLoss <= loss)
            {
                return (next, nextLoss);
            }
        }

        return (factors, loss);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Predict(int row, double[] factors)
    {
        for (int label = 0; label < Classes; label++)
        {
            _probabilities[label] = Vectors.Dot(factors, SignalsOf(row, label));
        }

        SoftmaxInplace(_probabilities);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LossAt(double[] factors)
    {
        double loss = PriorPrecision * factors.Zip(PriorMeans, (factor, mean) => (factor - mean) * (factor - mean)).Sum() / 2;
        for (int row = 0; row < _outOfFold.Weights.Length; row++)
        {
            Predict(row, factors);
            for (int label = 0; label < Classes; label++)
            {
                double weight = _outOfFold.Weights[row] * _outOfFold.Truth[row, label];
                loss -= weight > 0 ? weight * Math.Log(_probabilities[label]) : 0;
            }
        }

        return loss;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Slope, double[,] Curvature) DerivativesAt(double[] factors)
    {
        double[] slope = [.. factors.Zip(PriorMeans, (factor, priorMean) => PriorPrecision * (factor - priorMean))];
        double[,] curvature = new double[Signals, Signals];
        Span<double> mean = stackalloc double[Signals];
        for (int row = 0; row < _outOfFold.Weights.Length; row++)
        {
            Predict(row, factors);
            mean.Clear();
            for (int label = 0; label < Classes; label++)
            {
                Vectors.AddScaled(mean, _probabilities[label], SignalsOf(row, label));
            }

            for (int label = 0; label < Classes; label++)
            {
                var signals = SignalsOf(row, label);
                double residual = _probabilities[label] - _outOfFold.Truth[row, label];
                Vectors.AddScaled(slope, _outOfFold.Weights[row] * residual, signals);
                AddOuterProduct(curvature, _outOfFold.Weights[row] * _probabilities[label], signals, mean);
            }
        }

        for (int signal = 0; signal < Signals; signal++)
        {
            curvature[signal, signal] += PriorPrecision;
        }

        return (slope, curvature);
    }

    /// <summary>A learner counts by how much its part of the sums varies from row to row.</summary>
    private double[] SharesAt(double[] factors)
    {
        double[] spreads = [SpreadOf(factors, 0..SignalsOfEffects), SpreadOf(factors, SignalsOfEffects..^1)];
        double total = spreads.Sum();
        return [.. spreads.Select(spread => total > 0 ? spread / total : 1.0 / ClassBlend.Learners)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SpreadOf(double[] factors, Range signals)
    {
        double variance = 0;
        double[] parts = new double[_outOfFold.Weights.Length];
        for (int label = 0; label < Classes; label++)
        {
            for (int row = 0; row < parts.Length; row++)
            {
                parts[row] = Vectors.Dot(factors.AsSpan(signals), SignalsOf(row, label)[signals]);
            }

            variance += ArrayStatistics.PopulationVariance(parts);
        }

        return Math.Sqrt(variance);
    }
}
