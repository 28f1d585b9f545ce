namespace ChoquetML.Core.Common.Votes;

/// <summary>Turns votes into scores. One instance serves one thread.</summary>
internal interface ITally
{
    /// <summary>Whether the last scores depended on the voters' distances, besides their votes.</summary>
    bool UsedDistances { get; }

    /// <summary>Writes the scores, and returns the place of the first highest.</summary>
    /// <param name="voters">The voters, weighed by <see cref="VoteRule.Weigh"/>.</param>
    /// <param name="votes">The sum of their votes before sharing.</param>
    /// <param name="scores">Receives the scores.</param>
    int Score(ReadOnlySpan<Voter> voters, double votes, Span<float> scores);
}
