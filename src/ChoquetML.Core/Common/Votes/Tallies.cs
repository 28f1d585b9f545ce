namespace ChoquetML.Core.Common.Votes;

/// <summary>Turns votes into scores. One instance serves one thread.</summary>
internal interface ITally
{
    /// <summary>Whether the last scores depended on the voters' distances, besides their votes.</summary>
    bool UsedDistances { get; }

    /// <summary>Weighs the voters by a rule, writes the scores, and returns the place of the first highest.</summary>
    int Score(VoteRule rule, Span<Voter> voters, Span<float> scores);
}

/// <summary>The scores are a probability for each class.</summary>
internal sealed class ClassTally(int classCount) : ITally
{
    // Shares this close would be equal as floats, and the lead given to the winner of a split vote survives that rounding.
    public const double SplitTolerance = 1e-6;
    public const double TieBonus = 1e-4;

    private readonly double[] _shares = new double[classCount];

    public bool UsedDistances { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Score(VoteRule rule, Span<Voter> voters, Span<float> scores)
    {
        double votes = rule.Weigh(voters);
        Array.Clear(_shares);
        double top = 0;
        double total = 1;
        for (int label = 0; label < rule.PriorVotes.Length; label++)
        {
            _shares[label] = rule.PriorVotes[label] / votes;
            total += _shares[label];
        }

        foreach (var voter in voters)
        {
            _shares[(int)voter.Outcome] += voter.Vote;
            double share = _shares[(int)voter.Outcome];
            top = share > top ? share : top;
        }

        total += BreakTie(voters, top, rule.Ties);
        double even = rule.Smoothing / rule.Neighbors;
        double each = even / _shares.Length;
        double scale = 1 / (total + even);
        int winner = 0;
        for (int label = 0; label < scores.Length; label++)
        {
            scores[label] = (float)((_shares[label] + each) * scale);
            winner = scores[label] > scores[winner] ? label : winner;
        }

        return winner;
    }

    /// <summary>
    /// Levels the classes that split the top vote, then gives the nearest of them a lead. Returns the share that this added.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double BreakTie(ReadOnlySpan<Voter> voters, double top, TieRule ties)
    {
        int leader = -1;
        bool split = false;
        foreach (var voter in voters)
        {
            if (_shares[(int)voter.Outcome] >= top * (1 - SplitTolerance))
            {
                _shares[(int)voter.Outcome] = top;
                split |= leader >= 0 && leader != (int)voter.Outcome;
                leader = (int)voter.Outcome;
            }
        }

        UsedDistances = split && ties == TieRule.All;
        return UsedDistances ? FavourNearest(voters, top) : 0;
    }

    /// <summary>The nearer class is the one whose voters have the lower mean distance. Classes equally near stay level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FavourNearest(ReadOnlySpan<Voter> voters, double top)
    {
        using var distances = new Rented<double>(_shares.Length);
        distances.Span.Clear();
        foreach (var voter in voters)
        {
            distances.Span[(int)voter.Outcome] += voter.Vote * voter.Distance;
        }

        double least = double.PositiveInfinity;
        foreach (var voter in voters)
        {
            least = _shares[(int)voter.Outcome] == top ? Math.Min(least, distances.Span[(int)voter.Outcome]) : least;
        }

        double added = 0;
        foreach (var voter in voters)
        {
            if (_shares[(int)voter.Outcome] == top && distances.Span[(int)voter.Outcome] <= least * (1 + (2 * Tolerance.Tie)))
            {
                _shares[(int)voter.Outcome] += TieBonus * top;
                added += TieBonus * top;
            }
        }

        return added;
    }
}

/// <summary>The one score is the mean of the voters' targets.</summary>
internal sealed class MeanTally : ITally
{
    public bool UsedDistances => false;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mean(VoteRule rule, Span<Voter> voters)
    {
        rule.Weigh(voters);
        double mean = 0;
        foreach (var voter in voters)
        {
            mean += voter.Vote * voter.Outcome;
        }

        return mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Score(VoteRule rule, Span<Voter> voters, Span<float> scores)
    {
        scores[0] = (float)Mean(rule, voters);
        return 0;
    }
}
