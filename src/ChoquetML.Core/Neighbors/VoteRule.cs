using System.Runtime.CompilerServices;

namespace ChoquetML;

/// <summary>One neighbour, or several equal rows of one class, and its vote.</summary>
/// <param name="Outcome">The class number, or the weighted mean target.</param>
/// <param name="Weight">The sum of the example weights.</param>
/// <param name="Distance">The distance from the query.</param>
internal record struct Voter(double Outcome, double Weight, double Distance)
{
    public double Vote { get; set; }
}

/// <summary>Who votes and how much.</summary>
/// <param name="Neighbors">k.</param>
/// <param name="Ties">The rule for the k-th place and for split votes.</param>
/// <param name="Weighting">How distance and class size count.</param>
/// <param name="Smoothing">Votes spread evenly over the classes, counted against k.</param>
/// <param name="Bandwidth">For tuned votes, the distance over which a vote falls by a factor e.</param>
/// <param name="Balance">The power of its class's size by which a vote is divided.</param>
internal sealed record VoteRule(int Neighbors, TieRule Ties, VoteWeighting Weighting, double Smoothing, double Bandwidth = 1, double Balance = 0)
{
    public static VoteRule Read(ModelReader reader, int rowCount) => new(
        reader.Int("number of neighbours", 1, rowCount),
        reader.Choice<TieRule>("tie rule"),
        reader.Choice<VoteWeighting>("vote weighting"),
        reader.Number("smoothing"),
        reader.Number("bandwidth", double.Epsilon, double.MaxValue),
        reader.Number("class balance", 0, 1));

    public void Write(ModelWriter writer)
    {
        writer.Int(Neighbors);
        writer.Choice(Ties);
        writer.Choice(Weighting);
        writer.Number(Smoothing);
        writer.Number(Bandwidth);
        writer.Number(Balance);
    }

    /// <summary>What each class's votes are multiplied by.</summary>
    public double[] ClassFactors(Outcomes outcomes) => [.. outcomes.ClassWeights().Select(weight => weight > 0 ? Math.Pow(weight, -Balance) : 0)];

    /// <summary>Sets each vote, so that they sum to 1. The voters come nearest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(Span<Voter> voters, double[] classFactors)
    {
        double nearest = voters[0].Distance;
        double total = 0;
        foreach (ref var voter in voters)
        {
            double closeness = Weighting switch
            {
                VoteWeighting.InverseDistance when voter.Distance > nearest => nearest / voter.Distance,
                VoteWeighting.Tuned => Math.Exp((nearest - voter.Distance) / Bandwidth),
                _ => 1,
            };
            total += voter.Vote = closeness * voter.Weight * (Balance == 0 ? 1 : classFactors[(int)voter.Outcome]);
        }

        foreach (ref var voter in voters)
        {
            voter.Vote /= total;
        }
    }
}
