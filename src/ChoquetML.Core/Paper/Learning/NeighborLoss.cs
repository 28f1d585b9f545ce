using ChoquetML.Core.Paper.Search;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>
/// The loss of neighbourhood components analysis (Goldberger and others, 2005): a soft vote predicts each tried row, under the
/// distance Σ w·gap + Σ c·|gap − other gap|. Every 2-additive Choquet distance has that form.
/// </summary>
internal sealed class NeighborLoss(FitContext context, PointIndex index, LeftOutQuery[] trials, (int First, int Second)[] pairs)
{
    // Fixed, so that the sums are grouped alike for any number of threads.
    private const int Blocks = 16;

    private readonly ILeftOutLoss _loss = context.CreateLoss();
    private readonly int[] _features = index.Metric.Groups.Firsts();

    /// <summary>The loss and its gradient, for a coefficient for each distinct feature followed by one for each pair.</summary>
    public (double Loss, double[] Gradient) Evaluate(double[] coefficients)
    {
        double sum = 0;
        double[] gradient = new double[coefficients.Length];
        int mostVoters = Math.Max(1, trials.Max(trial => trial.Voters.Length));
        context.Execution.For(
            Blocks,
            () => new Worker(mostVoters, coefficients.Length),
            (worker, block) =>
            {
                worker.Loss = 0;
                Array.Clear(worker.Gradient);
                var (start, end) = Execution.Block(trials.Length, Blocks, block);
                foreach (var trial in trials.AsSpan(start..end))
                {
                    context.Execution.Cancellation.ThrowIfCancellationRequested();
                    Add(trial, coefficients, worker);
                }
            },
            (worker, _) =>
            {
                sum += worker.Loss;
                Vectors.AddScaled(gradient, 1, worker.Gradient);
            }
        );
        var (loss, slope) = _loss.NegativeLogLikelihood(sum, trials.Length);
        TensorPrimitives.Multiply(gradient, slope, gradient);
        return (loss, gradient);
    }

    private void Add(LeftOutQuery trial, double[] coefficients, Worker worker)
    {
        var (row, weight, voters) = trial;
        if (voters.Length == 0)
        {
            return;
        }

        double nearest = double.PositiveInfinity;
        for (int i = 0; i < voters.Length; i++)
        {
            WriteTerms(index.PointOfRow(row), index.Points[voters[i].Point], worker.Terms[i]);
            worker.Distances[i] = Vectors.Dot(coefficients, worker.Terms[i]);
            nearest = Math.Min(nearest, worker.Distances[i]);
        }

        double votes = 0;
        double weightedSum = 0;
        for (int i = 0; i < voters.Length; i++)
        {
            worker.Votes[i] = Math.Exp(nearest - worker.Distances[i]) * voters[i].Weight / _loss.ClassNormalizer(voters[i], row);
            votes += worker.Votes[i];
            weightedSum += worker.Votes[i] * _loss.ValueOf(voters[i], row);
        }

        double mean = weightedSum / votes;
        var (loss, slope) = _loss.LossOfMean(mean);
        worker.Loss += weight * loss;
        for (int i = 0; i < voters.Length; i++)
        {
            double derivative = weight * slope * worker.Votes[i] / votes * (mean - _loss.ValueOf(voters[i], row));
            Vectors.AddScaled(worker.Gradient, derivative, worker.Terms[i]);
        }
    }

    private void WriteTerms(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> terms)
    {
        for (int i = 0; i < _features.Length; i++)
        {
            terms[i] = context.Rule.Gap(_features[i], x[_features[i]], y[_features[i]]);
        }

        for (int i = 0; i < pairs.Length; i++)
        {
            terms[_features.Length + i] = Math.Abs(terms[pairs[i].First] - terms[pairs[i].Second]);
        }
    }

    /// <summary>One thread's scratch space for a trial's voters, and its sums over a block of trials.</summary>
    private sealed class Worker(int voters, int coefficients)
    {
        public RowMatrix<double> Terms { get; } = new(voters, coefficients);

        public double[] Distances { get; } = new double[voters];

        public double[] Votes { get; } = new double[voters];

        public double[] Gradient { get; } = new double[coefficients];

        public double Loss { get; set; }
    }
}
