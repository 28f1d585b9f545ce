using ChoquetML.Core.Paper.Search;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>
/// Learns the distance Σ x·gap + Σ u·max(gap, other gap) + Σ v·min(gap, other gap) with weights of 0 or more, which is the
/// Choquet integral of a monotone 2-additive measure. A ridge pulls it towards the Manhattan distance.
/// </summary>
internal sealed class PairwiseLearner
{
    /// <summary>Pairs are formed among this many features, those of most weight.</summary>
    private const int CoreFeatures = 12;

    private const int Candidates = 96;
    private const double Ridge = 8;

    // A pair's variable is its weight over this, so that one ridge holds pairs back 16 times as hard.
    private const double PairScale = 0.25;

    // No feature is switched off entirely, so that it can still settle ties.
    private const double LeastWeight = 1e-3;

    private readonly FitContext _context;
    private readonly Grouping _groups;
    private readonly LeftOutSample _trials;
    private readonly double[] _singles;
    private readonly double _unit;
    private PointIndex _index;
    private LeftOutQuery[] _candidates;

    /// <summary>Chooses the core, which above 12 features takes a first fit without pairs.</summary>
    public PairwiseLearner(FitContext context, Grouping groups)
    {
        _context = context;
        _groups = groups;
        _trials = new LeftOutSample(context, groups.Count);
        _singles = [.. Enumerable.Repeat(1.0, groups.Count)];
        (_index, _candidates) = FindCandidates();
        _unit = 1 / LeftOutSample.Depth(_candidates);
        Core = Sorting.Identity(groups.Count);
        if (groups.Count > CoreFeatures)
        {
            _singles = Minimize([]);
            Core = [.. Core.OrderByDescending(feature => _singles[feature]).Take(CoreFeatures).Order()];
        }
    }

    /// <summary>The features of most learned weight, in ascending order.</summary>
    public int[] Core { get; }

    public MobiusMeasure Learn()
    {
        if (_groups.Count > CoreFeatures)
        {
            (_index, _candidates) = FindCandidates();
        }

        IEnumerable<(int, int)> PairsOf(int first) => Core.Where(second => second > first).Select(second => (first, second));
        (int First, int Second)[] pairs = [.. Core.SelectMany(PairsOf)];
        double[] variables = Minimize(pairs);
        double[] singles = [.. variables[.._groups.Count].Select(weight => weight + LeastWeight)];
        var terms = new List<MobiusTerm>();
        for (int i = 0; i < pairs.Length; i++)
        {
            // max = first + second − min, and Möbius coefficients weigh minima.
            var (onMax, onMin) = PairWeights(variables, i);
            singles[pairs[i].First] += onMax;
            singles[pairs[i].Second] += onMax;
            terms.Add(new MobiusTerm([pairs[i].First, pairs[i].Second], onMin - onMax));
        }

        var singleTerms = singles.Select((weight, feature) => new MobiusTerm([feature], weight));
        return new MobiusMeasure(_groups.Count, [.. singleTerms, .. terms.Where(term => term.Value != 0)]);
    }

    private (double OnMax, double OnMin) PairWeights(double[] variables, int pair) =>
        (PairScale * variables[_groups.Count + (2 * pair)], PairScale * variables[_groups.Count + (2 * pair) + 1]);

    private (PointIndex, LeftOutQuery[]) FindCandidates()
    {
        var manhattan = new MeasurePart(new AdditiveMeasure([.. _singles.Select(weight => weight + LeastWeight)]), 1, 0);
        var index = new PointIndex(_context.Points, new Metric(_context.Rule, _groups, [manhattan], 1), []);
        return (index, _trials.Run(index, Candidates, balanced: true, FitProgress.Learning));
    }

    private double[] Minimize((int First, int Second)[] pairs)
    {
        var loss = new NeighborLoss(_context, _index, _candidates, pairs);
        return NonNegativeMinimizer.Minimize(
            variables => Objective(loss, pairs, variables),
            [.. _singles, .. new double[2 * pairs.Length]],
            step => _context.Execution.Report(FitProgress.Learning, (double)step / NonNegativeMinimizer.MostSteps)
        );
    }

    /// <summary>The maximum and minimum of two gaps are their mean plus and minus half their difference.</summary>
    private (double, double[]) Objective(NeighborLoss loss, (int First, int Second)[] pairs, double[] variables)
    {
        int count = _groups.Count;
        double[] coefficients = [.. variables[..count], .. new double[pairs.Length]];
        for (int i = 0; i < pairs.Length; i++)
        {
            var (onMax, onMin) = PairWeights(variables, i);
            coefficients[pairs[i].First] += (onMax + onMin) / 2;
            coefficients[pairs[i].Second] += (onMax + onMin) / 2;
            coefficients[count + i] = (onMax - onMin) / 2;
        }

        var (value, slopes) = loss.Evaluate([.. coefficients.Select(coefficient => coefficient * _unit)]);
        double[] SlopesOfPair((int First, int Second) pair, int i)
        {
            double both = slopes[pair.First] + slopes[pair.Second];
            return [PairScale * (both + slopes[count + i]) / 2, PairScale * (both - slopes[count + i]) / 2];
        }

        double[] gradient = [.. slopes[..count], .. pairs.SelectMany(SlopesOfPair)];
        for (int i = 0; i < variables.Length; i++)
        {
            double offset = variables[i] - (i < count ? 1 : 0);
            value += Ridge / count * offset * offset;
            gradient[i] = (gradient[i] * _unit) + (2 * Ridge / count * offset);
        }

        return (value, gradient);
    }
}

/// <summary>
/// Projected gradient descent with Barzilai-Borwein steps, for a smooth function of non-negative variables.
/// MathNet's bounded minimiser keeps a dense matrix of all pairs of variables, which is too much for thousands of features.
/// </summary>
internal static class NonNegativeMinimizer
{
    public const int MostSteps = 60;

    private const double Stalled = 1e-5;
    private const int MostStalls = 2;
    private const double FlattestSlope = 1e-12;
    private const double LengthFactor = 4;

    // Armijo's rule: a step must bring this share of the fall that the gradient promises.
    private const double LeastGain = 1e-4;

    public static double[] Minimize(
        Func<double[], (double Value, double[] Gradient)> function,
        double[] start,
        Action<int> onStep
    )
    {
        double[] point = start;
        var (value, gradient) = function(point);
        double length = 1 / Math.Max(gradient.Max(Math.Abs), FlattestSlope);
        for (int step = 0, stalls = 0; step < MostSteps && stalls < MostStalls; step++)
        {
            onStep(step);
            double[] next = [.. point.Zip(gradient, (x, slope) => Math.Max(0, x - (length * slope)))];
            double[] move = new double[point.Length];
            TensorPrimitives.Subtract(next, point, move);
            var (nextValue, nextGradient) = function(next);
            double promised = Vectors.Dot(gradient, move);
            if (!(nextValue <= value + (LeastGain * promised)))
            {
                length /= LengthFactor;
                continue;
            }

            double curvature = Vectors.Dot(nextGradient, move) - promised;
            length = curvature > 0 ? Vectors.Dot(move, move) / curvature : LengthFactor * length;
            stalls = value - nextValue <= Stalled * Math.Max(1, Math.Abs(value)) ? stalls + 1 : 0;
            point = next;
            value = nextValue;
            gradient = nextGradient;
        }

        return point;
    }
}
