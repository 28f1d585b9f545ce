using MathNet.Numerics.Statistics;

namespace ChoquetML;

/// <summary>
/// How badly each tried row is predicted by a soft vote of its candidates, as in neighbourhood components analysis, under the
/// distance Σ w·gap + Σ c·|gap − other gap|. Every 2-additive Choquet distance has that form.
/// </summary>
internal sealed class NeighborLoss
{
    // Keeps rows that no candidate can predict from ruling the loss.
    private const double ProbabilityFloor = 0.02;
    private const double ErrorFloor = 1e-6;
    private const int Blocks = 16;

    private readonly FitContext _context;
    private readonly Trials _trials;
    private readonly PointIndex _index;
    private readonly Voter[][] _candidates;
    private readonly (int First, int Second)[] _pairs;
    private readonly int[] _features;
    private readonly double[] _trialWeights;
    private readonly double _targetSpread;

    public NeighborLoss(
        FitContext context,
        Trials trials,
        PointIndex index,
        Voter[][] candidates,
        (int First, int Second)[] pairs
    )
    {
        _context = context;
        _trials = trials;
        _index = index;
        _candidates = candidates;
        _pairs = pairs;
        _features = index.Metric.Groups.Firsts();
        _trialWeights = trials.Weights(balanced: true);
        _targetSpread = ArrayStatistics.PopulationStandardDeviation(context.Outcomes.Values);
    }

    /// <summary>
    /// The negative log-likelihood of normal errors, from their sum of squares in units of the target's variance.
    /// </summary>
    public static double OfSquaredErrors(double squares, int count) => count / 2.0 * Math.Log((squares / count) + ErrorFloor);

    /// <summary>The loss and its gradient, for a coefficient for each distinct feature followed by one for each pair.</summary>
    public (double Loss, double[] Gradient) Evaluate(double[] coefficients)
    {
        // The last cell of each sum holds the loss.
        double[] total = new double[coefficients.Length + 1];
        int most = Math.Max(1, _candidates.Max(list => list.Length));
        _context.Execution.For(
            Blocks,
            () => (Terms: new Table<double>(most, coefficients.Length), Sum: new double[total.Length]),
            (worker, block) =>
            {
                Array.Clear(worker.Sum);
                for (var (trial, end) = Execution.Block(_candidates.Length, Blocks, block); trial < end; trial++)
                {
                    _context.Execution.Cancellation.ThrowIfCancellationRequested();
                    worker.Sum[^1] += AddTrial(trial, coefficients, worker.Terms, worker.Sum.AsSpan(..^1));
                }
            },
            (worker, _) => Vectors.AddScaled(total, 1, worker.Sum)
        );
        if (!_context.Outcomes.IsRegression)
        {
            return (total[^1], total[..^1]);
        }

        double slope = 0.5 / ((total[^1] / _candidates.Length) + ErrorFloor);
        return (OfSquaredErrors(total[^1], _candidates.Length), [.. total[..^1].Select(value => value * slope)]);
    }

    private double AddTrial(int trial, double[] coefficients, Table<double> terms, Span<double> gradient)
    {
        var (outcomes, candidates, row) = (_context.Outcomes, _candidates[trial], _trials.Rows[trial]);
        if (candidates.Length == 0)
        {
            return 0;
        }

        using var shares = new Rented<double>(candidates.Length);
        double nearest = double.PositiveInfinity;
        for (int i = 0; i < candidates.Length; i++)
        {
            WriteTerms(_index.PointOfRow(row), _index.Points[candidates[i].Point], terms[i]);
            nearest = Math.Min(nearest, shares.Span[i] = Vectors.Dot(coefficients, terms[i]));
        }

        // A candidate says 1 or 0 for the row's class, or how far its target is off.
        double Says(Voter voter) =>
            outcomes.IsRegression ? (voter.Outcome - outcomes.Values[row]) / _targetSpread
            : voter.Outcome == outcomes.Values[row] ? 1
            : 0;
        (double votes, double said) = (0, 0);
        for (int i = 0; i < candidates.Length; i++)
        {
            double classSize = outcomes.IsRegression ? 1 : _trials.ClassWeightWithout(row, (int)candidates[i].Outcome);
            votes += shares.Span[i] = Math.Exp(nearest - shares.Span[i]) * candidates[i].Weight / classSize;
            said += shares.Span[i] * Says(candidates[i]);
        }

        double mean = said / votes;
        var (loss, slope) = outcomes.IsRegression
            ? (mean * mean, 2 * mean)
            : (-Math.Log(ProbabilityFloor + mean), -1 / (ProbabilityFloor + mean));
        for (int i = 0; i < candidates.Length; i++)
        {
            Vectors.AddScaled(
                gradient,
                _trialWeights[trial] * slope * shares.Span[i] / votes * (mean - Says(candidates[i])),
                terms[i]
            );
        }

        return _trialWeights[trial] * loss;
    }

    private void WriteTerms(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> terms)
    {
        for (int i = 0; i < _features.Length; i++)
        {
            terms[i] = _context.Rule.Gap(_features[i], x[_features[i]], y[_features[i]]);
        }

        for (int i = 0; i < _pairs.Length; i++)
        {
            terms[_features.Length + i] = Math.Abs(terms[_pairs[i].First] - terms[_pairs[i].Second]);
        }
    }
}
