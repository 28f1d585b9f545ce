namespace ChoquetML.Core.Common.Votes;

/// <summary>Who votes and how much.</summary>
/// <param name="Neighbors">k.</param>
/// <param name="Ties">The rule for the k-th place and for split votes.</param>
/// <param name="Smoothing">Votes spread evenly over the classes, counted against k.</param>
/// <param name="Bandwidth">For tuned votes, how far behind the nearest row a vote has fallen by a factor e.</param>
internal sealed record VoteRule(int Neighbors, TieRule Ties, VoteWeighting Weighting, double Smoothing, double Bandwidth = 1)
{
    /// <summary>
    /// Example weights and class factors stay between this and its inverse, so that no sum of votes is 0 or infinite.
    /// </summary>
    public const double LeastWeight = 1e-100;

    /// <summary>What each class's votes are multiplied by; empty for no factors.</summary>
    public double[] ClassFactors { get; init; } = [];

    /// <summary>The votes that each class starts with; empty for none.</summary>
    public double[] PriorVotes { get; init; } = [];

    public static VoteRule Read(ModelReader reader, int rowCount, int classCount)
    {
        double[] ByClass(string what, double least)
        {
            double[] values = reader.Array(what, null, least, 1 / LeastWeight);
            ModelReader.Require(values.Length == 0 || values.Length == classCount, what);
            return values;
        }

        return new(
            reader.Int("number of neighbours", 1, rowCount),
            reader.Choice<TieRule>("tie rule"),
            reader.Choice<VoteWeighting>("vote weighting"),
            reader.Number("smoothing"),
            reader.Number("bandwidth", double.Epsilon, double.MaxValue)
        )
        {
            ClassFactors = ByClass("class factors", LeastWeight),
            PriorVotes = ByClass("prior votes", 0),
        };
    }

    public void Write(ModelWriter writer)
    {
        writer.Int(Neighbors);
        writer.Choice(Ties);
        writer.Choice(Weighting);
        writer.Number(Smoothing);
        writer.Number(Bandwidth);
        writer.Array<double>(ClassFactors);
        writer.Array<double>(PriorVotes);
    }

    /// <summary>The rule under which every class's votes count alike, so that their shares are probabilities.</summary>
    /// <remarks>Its split votes stay level, since a search under this rule may have left the distances rough.</remarks>
    public VoteRule WithoutClassFactors() =>
        Array.TrueForAll(ClassFactors, factor => factor == 1)
            ? this
            : this with
            {
                Ties = TieRule.First,
                ClassFactors = [],
                PriorVotes = [.. PriorVotes.Zip(ClassFactors, (votes, factor) => votes / factor)],
            };

    /// <summary>
    /// Sets each voter's share of the votes, and returns their sum before sharing. The voters come nearest first.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Weigh(Span<Voter> voters)
    {
        double nearest = voters[0].Distance;
        double total = 0;
        foreach (ref var voter in voters)
        {
            double behind = (voter.Distance - nearest) / Bandwidth;
            double closeness = Weighting switch
            {
                VoteWeighting.InverseDistance when voter.Distance > nearest => nearest / voter.Distance,
                VoteWeighting.Tuned => Math.Exp(-behind * behind),
                _ => 1,
            };
            voter.Vote = closeness * voter.Weight * (ClassFactors.Length == 0 ? 1 : ClassFactors[(int)voter.Outcome]);
            total += voter.Vote;
        }

        foreach (ref var voter in voters)
        {
            voter.Vote /= total;
        }

        return total;
    }
}

/// <summary>One neighbour, or several equal rows of one class, and its vote.</summary>
/// <param name="Point">The distinct point of the rows.</param>
/// <param name="Outcome">The class number, or the weighted mean target.</param>
/// <param name="Weight">The sum of the example weights.</param>
internal record struct Voter(int Point, double Outcome, double Weight, double Distance)
{
    public double Vote { get; set; }
}
