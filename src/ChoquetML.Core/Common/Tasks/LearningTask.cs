using ChoquetML.Core.Common.Votes;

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

    public abstract VoteRule ReadVoteRule(ModelReader reader, int rowCount);

    public abstract ITally CreateTally(VoteRule rule);

    public abstract ILeftOutLoss CreateLoss(Outcomes outcomes, TuningObjective objective);
}
