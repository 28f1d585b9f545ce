namespace ChoquetML.Core.Common.Tasks;

/// <summary>Labels are class numbers, from 0.</summary>
internal sealed record Classification(int ClassCount) : LearningTask
{
    public override int ClassCount { get; } = ClassCount;

    public override int ClassOf(double label) => (int)label;

    public override double Pooled(double label, double mean) => label;

    public override Outcomes InClasses(Outcomes outcomes) => outcomes;

    public override float[] ScaledTargets(double[] labels) => [];

    public override double[] ReadLabels(ModelReader reader)
    {
        double[] labels = reader.Array<double>("labels", null, 0, ClassCount - 1);
        ModelReader.Require(labels.All(double.IsInteger), "labels");
        return labels;
    }

    public override ITally CreateTally() => new ClassTally(ClassCount);

    public override ILeftOutLoss CreateLoss(Outcomes outcomes, TuningObjective objective) => new ClassLoss(outcomes, objective);
}

/// <summary>The log-loss of the true class.</summary>
internal sealed class ClassLoss(Outcomes outcomes, TuningObjective objective) : ILeftOutLoss
{
    // Keeps rows that no candidate can predict from ruling the loss.
    private const double ProbabilityFloor = 0.02;

    // Left-out rows share neighbours, so their summed log-loss overstates the evidence for a rule by about this factor.
    private const double Temperature = 3;

    // The votes for a small class are noisy, so balancing raises them a little less than its size asks: by its share of
    // the largest class to this power, counting shares down to the least.
    private const double DampingPower = 0.15;
    private const double LeastDampedShare = 0.25;

    private static readonly double[] Priors = [0.03, 0.25, 2];

    private readonly ClassSizes _sizes = new ClassSizes(outcomes);
    private readonly double[] _corrections = ClassBalance.Corrections(outcomes, ClassBalance.Supported(outcomes));

    public bool BalancesClasses => objective == TuningObjective.BalancedAccuracy;

    /// <summary>1 for the row's own class, else 0.</summary>
    public double ValueOf(Voter voter, int row) => voter.Outcome == outcomes.Values[row] ? 1 : 0;

    public double ClassNormalizer(Voter voter, int row) => _sizes.Without(row, (int)voter.Outcome);

    public (double Loss, double Slope) LossOfMean(double mean) =>
        (-Math.Log(ProbabilityFloor + mean), -1 / (ProbabilityFloor + mean));

    public (double Loss, double Slope) NegativeLogLikelihood(double sum, int trials) => (sum, 1);

    /// <summary>
    /// The probability is the one that <see cref="ClassTally"/> gives under <see cref="WithPrior"/> with the row's class made
    /// smaller by the row. Only the true class's is needed, so the other classes are summed as one.
    /// </summary>
    public (double Loss, double Prior)[] OfVotes(LeftOutQuery[] trials, VoteRule rule)
    {
        double[] sizes = _sizes.Whole;
        double largest = sizes.Max();
        double total = sizes.Sum();
        double[] factors = [.. sizes.Select((size, label) => size > 0 ? Factor(label, size, largest) : 0)];
        double priorMass = sizes.Zip(factors, (size, factor) => size * factor / total).Sum();
        double[] losses = new double[Priors.Length];
        foreach (var (row, weight, voters) in trials)
        {
            int own = outcomes.ClassOf(row);
            double size = _sizes.Without(row, own);
            double factor = Factor(own, size, largest);
            var (forOwn, forOthers) = VotesFor(own, factor, factors, voters, rule);
            double othersPrior = Math.Max(0, priorMass - (sizes[own] * factors[own] / total));
            for (int i = 0; i < Priors.Length; i++)
            {
                double support = forOwn + (Priors[i] * size * factor / total);
                double probability = support / (support + forOthers + (Priors[i] * othersPrior));
                losses[i] -= weight * Math.Log(probability) / Temperature;
            }
        }

        return [.. losses.Zip(Priors)];
    }

    public VoteRule WithPrior(VoteRule rule, double prior, FitLog log)
    {
        // A class without rows counts as the smallest one or less, so that it keeps a small probability and cannot win.
        double floor = Math.Min(1, _sizes.Whole.Where(weight => weight > 0).Min());
        double[] sizes = [.. _sizes.Whole.Select(weight => Math.Max(weight, floor))];
        double largest = sizes.Max();
        double total = sizes.Sum();
        double[] factors = [.. sizes.Select((size, label) => Factor(label, size, largest))];
        string balancing = BalancesClasses ? ", and votes are divided by class size" : "";
        log.Choose($"Objective: {objective}. The classes share {prior:G2} prior votes{balancing}.");
        double[] priorVotes = [.. sizes.Zip(factors, (size, factor) => prior * size / total * factor)];
        return rule with { ClassFactors = factors, PriorVotes = priorVotes };
    }

    private static (double Own, double Others) VotesFor(
        int own,
        double ownFactor,
        double[] factors,
        Voter[] voters,
        VoteRule rule
    )
    {
        double votes = voters.Length > 0 ? rule.Weigh(voters) : 0;
        double forOwn = 0;
        double forOthers = 0;
        foreach (var voter in voters)
        {
            if (voter.Outcome == own)
            {
                forOwn += votes * voter.Vote * ownFactor;
            }
            else
            {
                forOthers += votes * voter.Vote * factors[(int)voter.Outcome];
            }
        }

        return (forOwn, forOthers);
    }

    private double Factor(int label, double size, double largest) =>
        BalancesClasses ? _corrections[label] * Math.Pow(Math.Max(size / largest, LeastDampedShare), DampingPower) / size : 1;
}

/// <summary>The weight of each class, as a tried row sees it: without itself, or without its group.</summary>
internal sealed class ClassSizes
{
    private readonly Outcomes _outcomes;
    private readonly Dictionary<(int Group, int Label), double> _inGroups = [];

    public ClassSizes(Outcomes outcomes)
    {
        _outcomes = outcomes;
        Whole = outcomes.ClassWeights();
        for (int row = 0; outcomes.Groups is { } groups && row < groups.Length; row++)
        {
            var key = (groups[row], outcomes.ClassOf(row));
            _inGroups[key] = _inGroups.GetValueOrDefault(key) + outcomes.Weights[row];
        }
    }

    public double[] Whole { get; }

    /// <summary>A class that nothing else is left of keeps a little weight.</summary>
    public double Without(int row, int label)
    {
        double own =
            _outcomes.Groups is { } groups ? _inGroups.GetValueOrDefault((groups[row], label))
            : label == _outcomes.ClassOf(row) ? _outcomes.Weights[row]
            : 0;
        return Math.Max(Whole[label] - own, Math.Min(own, 1));
    }
}
