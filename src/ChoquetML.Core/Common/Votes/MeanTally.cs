using System.Runtime.CompilerServices;

namespace ChoquetML.Core.Common.Votes;

/// <summary>The one score is the mean of the voters' targets.</summary>
internal sealed class MeanTally : ITally
{
    public bool UsedDistances => false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mean(ReadOnlySpan<Voter> voters)
    {
        double mean = 0;
        foreach (var voter in voters)
        {
            mean += voter.Vote * voter.Outcome;
        }

        return mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Score(ReadOnlySpan<Voter> voters, double votes, Span<float> scores)
    {
        scores[0] = (float)Mean(voters);
        return 0;
    }
}
