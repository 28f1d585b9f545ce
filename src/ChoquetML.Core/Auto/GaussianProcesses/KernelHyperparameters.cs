using ChoquetML.Core.Auto.MetricLearning;

namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>
/// The kernel's hyperparameters, with one weight for each axis as in automatic relevance determination. A weight is a common
/// scale, times that of its kind, times a factor of its own, which the prior draws towards a guess.
/// </summary>
internal sealed class KernelHyperparameters(Space space, double[] priorMeans, int rows, bool learnsWeights)
{
    private const int PairedAxes = 6;
    private const double LeastNoise = 1e-5;
    private const double ExpectedNoise = -1.5;
    private const double ExpectedGroupNoise = -2;
    private const double ExpectedSquareScale = -1.5;
    private const double LineScaleSpread = 1.5;
    private const double NoiseSpread = 5;
    private const double ScaleSpread = 2;
    private const double WeightSpread = 1.2;
    private const double PairScaleSpread = 1;

    // The prior on the weights is tighter in a short table, where they would overfit.
    private const double RowsOfHalfVariance = 200;

    // The new pairs take over about this much of their axes' log weights.
    private const double ShiftForPairs = 0.3;

    private readonly Hyperparameter _scale = new(0, ScaleSpread);
    private readonly Hyperparameter _pairScale = new(0, PairScaleSpread);
    private readonly Hyperparameter _squareScale = new(ExpectedSquareScale, ScaleSpread);
    private readonly Hyperparameter _lineScale = new(0, LineScaleSpread);
    private readonly Hyperparameter _noise = new(ExpectedNoise, NoiseSpread);
    private readonly Hyperparameter _groupNoise = new(ExpectedGroupNoise, NoiseSpread);
    private readonly Hyperparameter[] _singles =
    [
        .. space.Axes.Select(axis => new Hyperparameter(
            priorMeans[axis.Feature],
            WeightSpread * Math.Sqrt(rows / (rows + RowsOfHalfVariance))
        )),
    ];
    private AxisPair[] _pairs = [];
    private Hyperparameter[] _pairFactors = [];

    public IEnumerable<Hyperparameter> All =>
        [_scale, _squareScale, _lineScale, _pairScale, _noise, _groupNoise, .. _singles, .. _pairFactors];

    private int Squares => space.Runs.FirstLine;

    private int Others => space.Count - Squares;

    public Kernel Kernel()
    {
        Hyperparameter ScaleOf(int axis) => axis < Squares ? _squareScale : _lineScale;
        double[] singles = [.. _singles.Select((own, axis) => Math.Exp(own.Value + ScaleOf(axis).Value) / Others)];
        var pairFactors = _pairFactors.Select(own => Math.Exp(_lineScale.Value + _pairScale.Value + own.Value));
        AxisPair[] pairs = [.. _pairs.Zip(pairFactors, (pair, factor) => pair with { Weight = pair.Weight * factor })];
        var weights = new AxisWeights(singles, space.Runs, pairs).Scaled(Math.Exp(_scale.Value));
        return new Kernel(weights, LeastNoise + Math.Exp(_noise.Value), Math.Exp(_groupNoise.Value));
    }

    /// <summary>Adds a weight for each pair of the heaviest paths.</summary>
    public void AddPairs()
    {
        int[] paired =
        [
            .. Enumerable
                .Range(0, space.Count)
                .OrderByDescending(axis => _singles[axis].Value)
                .Where(axis => space.Axes[axis] is { Kind: AxisKind.Path, Curve.Knots.Length: > 2 })
                .Take(PairedAxes)
                .Order(),
        ];
        if (paired.Length < 2)
        {
            return;
        }

        double WeightOf(int first, int second) =>
            Math.Exp((_singles[first].Value + _singles[second].Value) / 2) / Others / (paired.Length - 1) / 2;
        _pairs =
        [
            .. from first in paired
            from second in paired
            where first < second
            select new AxisPair(first, second, WeightOf(first, second)),
        ];
        _pairFactors = [.. _pairs.Select(_ => new Hyperparameter(0, WeightSpread))];
        foreach (int axis in paired)
        {
            _singles[axis].Value -= ShiftForPairs;
        }
    }

    /// <param name="blocks">The slopes of each block.</param>
    /// <param name="factor">Scales their sum up to all rows.</param>
    /// <param name="rate">About the longest step of any variable.</param>
    public void Descend(KernelGradient[] blocks, double factor, double rate)
    {
        void Move(Hyperparameter variable, Func<KernelGradient, double> gradientOf) =>
            variable.Descend(factor * blocks.Sum(gradientOf), rate);
        Move(_scale, block => block.Singles.Sum() + block.Pairs.Sum());
        Move(_squareScale, block => block.Singles[..Squares].Sum());
        Move(_lineScale, block => block.Singles[Squares..].Sum() + block.Pairs.Sum());
        Move(_noise, block => block.Noise);
        Move(_groupNoise, block => block.GroupNoise);
        for (int axis = 0; learnsWeights && axis < _singles.Length; axis++)
        {
            Move(_singles[axis], block => block.Singles[axis]);
        }

        if (_pairs.Length > 0)
        {
            Move(_pairScale, block => block.Pairs.Sum());
        }

        for (int pair = 0; pair < _pairs.Length; pair++)
        {
            Move(_pairFactors[pair], block => block.Pairs[pair]);
        }
    }
}

/// <summary>
/// The logarithm of a hyperparameter, with a normal prior. It descends noisy gradients by Adam (Kingma and Ba, 2015), and ends
/// at the mean of its late values.
/// </summary>
internal sealed class Hyperparameter(double priorMean, double spread)
{
    private const double Lowest = -12;
    private const double Highest = 8;

    // How much the newest slope counts in the running means of the slopes and of their squares.
    private const double FirstMomentRate = 0.3;
    private const double SecondMomentRate = 0.1;

    private readonly double _priorMean = priorMean;
    private readonly double _precision = 1 / (spread * spread);
    private double _firstMoment;
    private double _secondMoment;
    private int _steps;
    private double _sum;
    private int _averaged;

    public double Value { get; set; } = priorMean;

    public void Descend(double gradientOfLikelihood, double rate)
    {
        double slope = gradientOfLikelihood + ((Value - _priorMean) * _precision);
        _steps++;
        _firstMoment += (slope - _firstMoment) * Math.Max(FirstMomentRate, 1.0 / _steps);
        _secondMoment += ((slope * slope) - _secondMoment) * Math.Max(SecondMomentRate, 1.0 / _steps);

        // The added precision keeps a variable that only the prior acts on from overshooting it.
        Value = Math.Clamp(Value - (rate * _firstMoment / (Math.Sqrt(_secondMoment) + (rate * _precision))), Lowest, Highest);
    }

    public void AddToAverage()
    {
        _sum += Value;
        _averaged++;
    }

    /// <summary>Takes the mean of the remembered values, in which the noise of the blocks has averaged out.</summary>
    public void UseAverage() => Value = _sum / _averaged;
}
