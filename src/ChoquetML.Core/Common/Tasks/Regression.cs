namespace ChoquetML.Core.Common.Tasks;

/// <summary>Labels are numbers.</summary>
internal sealed record Regression : LearningTask
{
    private const int RankBins = 5;

    public override int ClassCount => 1;

    public override int ClassOf(double label) => 0;

    public override double Pooled(double label, double mean) => mean;

    /// <summary>The classes are the fifths of the target, by rank.</summary>
    public override Outcomes InClasses(Outcomes outcomes)
    {
        double[] sorted = [.. outcomes.Values.Order()];
        int count = sorted.Length;
        double MiddleRank(double value) =>
            (Sorting.FirstWhere(count, i => sorted[i] >= value) + Sorting.FirstWhere(count, i => sorted[i] > value)) / 2.0;
        return outcomes with
        {
            Values = [.. outcomes.Values.Select(value => Math.Floor(MiddleRank(value) * RankBins / count))],
            Task = new Classification(RankBins),
        };
    }

    public override float[] ScaledTargets(double[] labels)
    {
        double lowest = labels.Min();
        double range = labels.Max() - lowest;
        return [.. labels.Select(label => (float)((label - lowest) / range))];
    }

    public override double[] ReadLabels(ModelReader reader) =>
        reader.Array<double>("labels", null, float.MinValue, float.MaxValue);

    public override ITally CreateTally() => new MeanTally();

    public override ILeftOutLoss CreateLoss(Outcomes outcomes, TuningObjective objective) => new SquaredLoss(outcomes);
}

/// <summary>The likelihood of normal errors, with the target's variance as the unit.</summary>
internal sealed class SquaredLoss(Outcomes outcomes) : ILeftOutLoss
{
    // Keeps the logarithm finite when every prediction is exact.
    private const double ErrorFloor = 1e-6;

    // A mean has no prior votes, so its grid has one entry, whose value does not matter.
    private const double UnusedPrior = 1;

    private readonly double _variance = ArrayStatistics.PopulationVariance(outcomes.Values);
    private readonly double _spread = ArrayStatistics.PopulationStandardDeviation(outcomes.Values);

    public bool BalancesClasses => false;

    /// <summary>How far the voter's target is off.</summary>
    public double ValueOf(Voter voter, int row) => (voter.Outcome - outcomes.Values[row]) / _spread;

    public double ClassNormalizer(Voter voter, int row) => 1;

    public (double Loss, double Slope) LossOfMean(double mean) => (mean * mean, 2 * mean);

    public (double Loss, double Slope) NegativeLogLikelihood(double sum, int trials)
    {
        double error = (sum / trials) + ErrorFloor;
        return (trials / 2.0 * Math.Log(error), 0.5 / error);
    }

    public (double Loss, double Prior)[] OfVotes(LeftOutQuery[] trials, VoteRule rule)
    {
        double squares = 0;
        foreach (var (row, weight, voters) in trials.Where(trial => trial.Voters.Length > 0))
        {
            squares += weight * Math.Pow(MeanTally.Mean(rule, voters) - outcomes.Values[row], 2);
        }

        return [(NegativeLogLikelihood(squares / _variance, trials.Length).Loss, UnusedPrior)];
    }

    public VoteRule WithPrior(VoteRule rule, double prior, FitLog log) => rule;
}
