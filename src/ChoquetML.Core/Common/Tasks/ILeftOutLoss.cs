using ChoquetML.Core.Common.Votes;

namespace ChoquetML.Core.Common.Tasks;

/// <summary>A training row that is predicted from other rows.</summary>
/// <param name="Row">The row.</param>
/// <param name="Weight">How much its loss counts.</param>
/// <param name="Voters">Its neighbours, nearest first; there may be none.</param>
internal readonly record struct LeftOutQuery(int Row, double Weight, Voter[] Voters);

/// <summary>How a task judges predictions of training rows from other rows.</summary>
internal interface ILeftOutLoss
{
    /// <summary>Whether tuned votes aim at every class alike, instead of every row.</summary>
    bool BalancesClasses { get; }

    /// <summary>What a voter says of a row, in the units whose mean <see cref="OfMean"/> takes.</summary>
    double Says(Voter voter, int row);

    /// <summary>What divides a voter's weight while a measure is learned.</summary>
    double Divisor(Voter voter, int row);

    /// <summary>One trial's loss and its derivative, from the mean of what its voters say.</summary>
    (double Loss, double Slope) OfMean(double mean);

    /// <summary>The negative log-likelihood and its derivative, from the sum of the trials' losses.</summary>
    (double Loss, double Slope) OfSum(double sum, int trials);

    /// <summary>The negative log-likelihood of a rule, for each number of prior votes that is worth trying.</summary>
    (double Loss, double Prior)[] OfVotes(LeftOutQuery[] trials, VoteRule rule);

    /// <summary>The rule with the tuned number of prior votes.</summary>
    VoteRule WithPrior(VoteRule rule, double prior, FitLog log);
}
