using static ChoquetML.Core.Auto.MixedEffects.VarianceComponent;

namespace ChoquetML.Core.Auto.MixedEffects;

/// <summary>
/// Sparse ridge or logistic ridge regression by coordinate descent, as in glmnet (Friedman, Hastie and Tibshirani, 2010). The
/// lanes of a vector hold eight fits at once: one without each of seven folds, and one of all rows. So every row always has a
/// prediction that has not seen its label, at little more than the cost of one fit.
/// </summary>
/// <param name="targets">Numbers, or shares of a class.</param>
/// <param name="offsets">What other terms predict for each row, without its label.</param>
internal sealed class CrossFittedRegression(SparseDesign design, double[] targets, double[] offsets, bool isLogistic)
{
    /// <summary>Also the lane of the fit to all rows.</summary>
    public const int Folds = 7;

    // Bounds the working residual of a badly predicted row, so that Newton's steps do not overshoot.
    private const float LongestResidual = 4;

    // How far the logarithm of a prior variance may move in one sweep.
    private const double LongestMove = 1;

    // Damps the moves of a block that hardly changes the fits.
    private const double MovePrecision = 2;

    private const double LeastNoise = 1e-6;

    private const float SaturatedLogOdds = 16;
    private const int Squarings = 8;

    private static readonly Vector256<float>[] InTraining =
    [
        .. Enumerable.Range(0, Folds).Select(fold => Vector256<float>.One.WithElement(fold, 0)),
    ];

    private readonly double[] _weights = design.Sample.Weights;
    private readonly int[] _foldOf = design.FoldOf;
    private readonly Vector256<float>[] _fits = Array.ConvertAll(offsets, offset => Vector256.Create((float)offset));
    private readonly RowState[] _rows = new RowState[targets.Length];
    private readonly float[] _sensitivities = new float[targets.Length];

    public double[] Offsets { get; } = offsets;

    /// <summary>Each row's fit without its fold, with its offset.</summary>
    public double[] HeldOutFits() => [.. Enumerable.Range(0, _fits.Length).Select(HeldOut)];

    /// <summary>The negative log-likelihood of the held-out fits, up to a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double HeldOutLoss()
    {
        if (!isLogistic)
        {
            return _weights.Sum() * Math.Log(Dispersion()) / 2;
        }

        double loss = 0;
        for (int row = 0; row < _fits.Length; row++)
        {
            double fit = HeldOut(row);
            loss += _weights[row] * (Math.Max(fit, 0) - (targets[row] * fit) + Math.Log(1 + Math.Exp(-Math.Abs(fit))));
        }

        return loss;
    }

    /// <summary>The scores of some rows, in the unit of a block's variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FoldScores[] ScoresOf(int[] rows)
    {
        float unit = (float)Math.Sqrt(Dispersion());
        var all = new FoldScores[rows.Length];
        for (int place = 0; place < rows.Length; place++)
        {
            int row = rows[place];
            float weight = (float)_weights[row];
            var means = MeanOf(_fits[row]);
            var scores = (Vector256.Create((float)targets[row]) - means) * (weight / unit);
            var trained = scores * InTraining[_foldOf[row]];

            // Mixing in the squared score keeps a few badly fitted rows from passing for evidence.
            float observed = Math.Abs(scores[_foldOf[row]] * scores[Folds]);
            float information = ((weight * VarianceAt(means[Folds])) + observed) / 2;
            all[place] = new FoldScores(trained.WithElement(Folds, information), (scores - trained).WithElement(Folds, 1));
        }

        return all;
    }

    /// <summary>One Newton step for each of a block's columns in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(VarianceComponent block)
    {
        Linearize();
        var (starts, rows, values) = block.Columns;
        var precision = Vector256.Create((float)(1 / block.Variance));
        for (int column = 0; column < block.Columns.Count; column++)
        {
            var gradient = -precision * block.Coefficients[column];
            var curvature = precision;
            for (int entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                float value = values?[entry] ?? 1;
                ref var state = ref _rows[rows[entry]];
                gradient += value * state.Gradient;
                curvature += value * value * state.Curvature;
            }

            var step = gradient / curvature;
            block.Coefficients[column] += step;

            // How fast a coefficient grows with the logarithm of its prior variance.
            var sensitivity = block.Coefficients[column] * precision / curvature;
            for (int entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                float value = values?[entry] ?? 1;
                int row = rows[entry];
                _fits[row] += value * step;
                _rows[row].Gradient -= value * step * _rows[row].Curvature;
                _sensitivities[row] += value * sensitivity[_foldOf[row]];
            }
        }
    }

    /// <summary>A sweep, and then a Gauss-Newton step of the block's variance towards the least held-out loss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SweepAndTune(VarianceComponent block)
    {
        Sweep(block);
        double gradient = 0;
        double curvature = MovePrecision * Dispersion();
        for (int row = 0; row < _fits.Length; row++)
        {
            float mean = MeanOf(Vector256.Create((float)HeldOut(row))).ToScalar();
            gradient += _weights[row] * _sensitivities[row] * (targets[row] - mean);
            curvature += _weights[row] * _sensitivities[row] * _sensitivities[row] * VarianceAt(mean);
        }

        double move = Math.Clamp(gradient / curvature, -LongestMove, LongestMove);
        block.Variance = Math.Clamp(block.Variance * Math.Exp(move), LeastVariance, MostVariance);
    }

    /// <summary>Takes a block's coefficients out of the fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(VarianceComponent block)
    {
        var (starts, rows, values) = block.Columns;
        for (int column = 0; column < block.Columns.Count; column++)
        {
            for (int entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                _fits[rows[entry]] -= (values?[entry] ?? 1) * block.Coefficients[column];
            }
        }
    }

    /// <summary>By repeated squaring, with no library call, so that every processor gives the same bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Sigmoid(Vector256<float> logOdds)
    {
        var bound = Vector256.Create(SaturatedLogOdds);
        var small = Vector256.Min(bound, Vector256.Max(-bound, logOdds)) * (-1f / (1 << Squarings));
        var power = Vector256<float>.One + small + (small * small * 0.5f);
        for (int squaring = 0; squaring < Squarings; squaring++)
        {
            power *= power;
        }

        return Vector256<float>.One / (Vector256<float>.One + power);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> MeanOf(Vector256<float> fits) => isLogistic ? Sigmoid(fits) : fits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float VarianceAt(float mean) => isLogistic ? mean * (1 - mean) : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double HeldOut(int row) => _fits[row][_foldOf[row]];

    /// <summary>The variance of a number's held-out errors; 1 for classes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Dispersion()
    {
        if (isLogistic)
        {
            return 1;
        }

        double squares = 0;
        double weight = 0;
        for (int row = 0; row < _fits.Length; row++)
        {
            double residual = targets[row] - HeldOut(row);
            squares += _weights[row] * residual * residual;
            weight += _weights[row];
        }

        return LeastNoise + (squares / weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearize()
    {
        Array.Clear(_sensitivities);
        for (int row = 0; row < _fits.Length; row++)
        {
            var weight = InTraining[_foldOf[row]] * (float)_weights[row];
            var mean = MeanOf(_fits[row]);
            var residual = Vector256.Create((float)targets[row]) - mean;
            var curvature = isLogistic
                ? Vector256.Max(mean * (Vector256<float>.One - mean), Vector256.Abs(residual) / LongestResidual)
                : Vector256<float>.One;
            _rows[row] = new RowState(weight * residual, weight * curvature);
        }
    }

    private record struct RowState(Vector256<float> Gradient, Vector256<float> Curvature);
}
