using ChoquetML.Core.Auto.MetricLearning;

namespace ChoquetML.Core.Auto.GaussianProcesses;

/// <summary>
/// Type-II maximum likelihood (Rasmussen and Williams, 2006, section 5.4): finds the kernel's weights and noise by stochastic
/// gradient steps on the marginal likelihood of minibatches.
/// </summary>
internal static class KernelOptimizer
{
    private const int Steps = 45;
    private const int RoughSteps = 12;
    private const int MostBlocks = 2;
    private const int MostRows = 100_000;

    // Under this much noise, the weights of a short table settle in half the steps.
    private const double HighNoise = 0.12;
    private const int StepsToJudgeNoise = 6;

    // Pairs join once the single weights show which features matter.
    private const double EndOfFirstPhase = 0.33;
    private const double FirstAveraged = 0.7;

    // The rate is level at first, and then falls in a line.
    private const double LearningRate = 0.3;
    private const double LastShareOfRate = 0.1;
    private const double Fall = 1.6;

    // How much of the earlier blocks' estimate of the scale is kept at each step.
    private const double ScaleMemory = 0.5;
    private const double LeastScale = 1e-12;

    /// <param name="priorMeans">For each feature, the logarithm of the weight expected of it, relative to the others.</param>
    public static Kernel Learn(TrainingPoints training, Space space, double[] priorMeans, FitJob job)
    {
        if (training.Count > MostRows && !job.IsExact)
        {
            job.Log.Approximate($"The measure is learned on a sample of {MostRows:N0} rows.");
            training = training.Take(Rows.Draw(training.Count, MostRows, job.Seed));
        }

        var variables = new KernelHyperparameters(space, priorMeans, training.Count, job.Has(AutoParts.LearnedWeights));
        var sampler = new MinibatchSampler(training.Points, job.Seed);
        var likelihoods = Enumerable.Range(0, MostBlocks).Select(_ => new MarginalLikelihood(training, job.Execution)).ToArray();
        double memory = sampler.IsFullBatch ? 0 : ScaleMemory;
        double dataFit = 0;
        double rows = 0;
        int steps = job.IsRough ? RoughSteps : Steps;
        bool isShort = training.Count < FitJob.RowsOfLongTable;
        bool awaitsPairs = job.Has(AutoParts.Pairs);
        int StrideAt(int step) => isShort && step >= StepsToJudgeNoise && variables.Kernel().Noise > HighNoise ? 2 : 1;
        for (int step = 0; step < steps; step += StrideAt(step))
        {
            double progress = step / (double)steps;
            job.Execution.Report(FitProgress.Learning, progress);
            if (awaitsPairs && progress >= EndOfFirstPhase)
            {
                variables.AddPairs();
                awaitsPairs = false;
            }

            var kernel = variables.Kernel();
            int[][] blocks = sampler.Next(kernel, isSmall: isShort && progress < EndOfFirstPhase);
            int blockRows = blocks.Sum(block => block.Length);
            job.Execution.For(blocks.Length, block => likelihoods[block].Solve(blocks[block], kernel));
            dataFit = (memory * dataFit) + likelihoods.Take(blocks.Length).Sum(likelihood => likelihood.DataFit);
            rows = (memory * rows) + blockRows;

            var gradients = new KernelGradient[blocks.Length];
            double scale = LeastScale + (dataFit / rows);
            job.Execution.For(blocks.Length, block => gradients[block] = likelihoods[block].Gradient(kernel, scale));
            double rate = LearningRate * Math.Min(1, (Fall * (1 - progress)) + LastShareOfRate);
            variables.Descend(gradients, training.Count / (double)blockRows, rate);
            foreach (var variable in progress >= FirstAveraged ? variables.All : [])
            {
                variable.AddToAverage();
            }
        }

        foreach (var variable in variables.All)
        {
            variable.UseAverage();
        }

        job.Execution.Report(FitProgress.Learning, 1);
        return variables.Kernel();
    }
}

/// <summary>
/// Draws the minibatches that the kernel is learned on. Random ones show the broad trends. Neighbourhoods show what happens
/// between close rows, which is what a long table is predicted from.
/// </summary>
internal sealed class MinibatchSampler(RowMatrix<double> points, int seed)
{
    private const int BlockRows = 336;
    private const int MostRowsAsOneBlock = 500;
    private const int FewestRowsForNeighborhoods = 1000;

    private readonly Random _random = new Random(seed);
    private readonly int[] _all = Sorting.Identity(points.Rows);
    private readonly StripMatrix _strips = Kernel.Arrange(points, Sorting.Identity(points.Rows));
    private int[] _shuffled = [];
    private int _used;

    public bool IsFullBatch => _all.Length <= MostRowsAsOneBlock;

    /// <summary>The blocks of one step. Small ones cost an eighth, and are enough while the weights are far from right.</summary>
    public int[][] Next(Kernel kernel, bool isSmall)
    {
        int rows = isSmall ? BlockRows / 2 : BlockRows;
        return IsFullBatch
            ? [_all]
            : [RandomBlock(rows), _all.Length < FewestRowsForNeighborhoods ? RandomBlock(rows) : Neighborhood(kernel, rows)];
    }

    private int[] RandomBlock(int rows)
    {
        if (_used + rows > _shuffled.Length)
        {
            _shuffled = Sorting.Shuffled(_all.Length, _random);
            _used = 0;
        }

        _used += rows;
        return _shuffled[(_used - rows).._used];
    }

    private int[] Neighborhood(Kernel kernel, int rows)
    {
        double[] distances = new double[WideKernels.Padded(_all.Length)];
        kernel.Weights.Distances(points[_random.Next(_all.Length)], _strips, distances);
        return Sorting.Least(distances[.._all.Length], rows);
    }
}
