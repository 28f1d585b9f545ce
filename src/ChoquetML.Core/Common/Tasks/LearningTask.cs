namespace ChoquetML.Core.Common.Tasks;

/// <summary>What differs between predicting a class and predicting a number: the labels, the tally and the loss.</summary>
internal abstract record LearningTask
{
    /// <summary>The number of classes, present or not, which is also the number of scores. Numbers are all of one class.</summary>
    public abstract int ClassCount { get; }

    public abstract int ClassOf(double label);

    /// <summary>The label that several rows of one class vote for together.</summary>
    /// <param name="label">The label of any of them.</param>
    /// <param name="mean">The weighted mean of their labels.</param>
    public abstract double Pooled(double label, double mean);

    /// <summary>The rows in classes, for methods that are defined on classes only.</summary>
    public abstract Outcomes InClasses(Outcomes outcomes);

    /// <summary>The labels on a scale from 0 to 1; empty if they have no order. They must not all be equal.</summary>
    public abstract float[] ScaledTargets(double[] labels);

    public abstract double[] ReadLabels(ModelReader reader);

    public abstract ITally CreateTally();

    public abstract ILeftOutLoss CreateLoss(Outcomes outcomes, TuningObjective objective);
}

/// <summary>A training row that is predicted from other rows.</summary>
/// <param name="Voters">Its neighbours, nearest first; there may be none.</param>
internal readonly record struct LeftOutQuery(int Row, double Weight, Voter[] Voters);

/// <summary>How a task judges predictions of training rows from other rows.</summary>
internal interface ILeftOutLoss
{
    /// <summary>Whether tuned votes aim at every class alike, instead of every row.</summary>
    bool BalancesClasses { get; }

    /// <summary>What a voter says of a row, in the units whose mean <see cref="LossOfMean"/> takes.</summary>
    double ValueOf(Voter voter, int row);

    /// <summary>What divides a voter's weight while a measure is learned.</summary>
    double ClassNormalizer(Voter voter, int row);

    /// <summary>One trial's loss and its derivative, from the mean of what its voters say.</summary>
    (double Loss, double Slope) LossOfMean(double mean);

    /// <summary>The negative log-likelihood and its derivative, from the sum of the trials' losses.</summary>
    (double Loss, double Slope) NegativeLogLikelihood(double sum, int trials);

    /// <summary>The negative log-likelihood of a rule, for each number of prior votes that is worth trying.</summary>
    (double Loss, double Prior)[] OfVotes(LeftOutQuery[] trials, VoteRule rule);

    /// <summary>The rule with the tuned number of prior votes.</summary>
    VoteRule WithPrior(VoteRule rule, double prior, FitLog log);
}
