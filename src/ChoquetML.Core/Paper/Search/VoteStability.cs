namespace ChoquetML.Core.Paper.Search;

/// <summary>The test for an early exit: whether costly distances could still change a vote's scores.</summary>
internal sealed class VoteStability(Grouping rowsOfPoint, Outcomes outcomes, VoteRule rule)
{
    private const int Mixed = -1;

    private readonly int[] _classOfPoint =
    [
        .. Enumerable.Range(0, rowsOfPoint.Count).Select(point => ClassOf(rowsOfPoint[point], outcomes)),
    ];
    private readonly Grouping _rowsOfPoint = rowsOfPoint;
    private readonly bool _hasPrior = rule.PriorVotes.Length > 0;
    private readonly bool _hasEqualWeights = Array.TrueForAll(outcomes.Weights, weight => weight == outcomes.Weights[0]);

    public bool NeedsDistances { get; } = rule.Weighting is VoteWeighting.InverseDistance or VoteWeighting.Tuned;

    /// <summary>Whether the scores are the same whichever of these points vote, and however near they are.</summary>
    public bool IsUnanimous(ReadOnlySpan<Candidate> points) => !_hasPrior && AreOfOneClass(points);

    /// <summary>Whether each of these points would cast the same vote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AreAlike(ReadOnlySpan<Candidate> points)
    {
        foreach (var (point, _) in points)
        {
            if (_rowsOfPoint.Size(point) > 1)
            {
                return false;
            }
        }

        return !NeedsDistances && _hasEqualWeights && AreOfOneClass(points);
    }

    private static int ClassOf(ReadOnlySpan<int> rows, Outcomes outcomes)
    {
        int only = outcomes.Task is Regression ? Mixed : outcomes.ClassOf(rows[0]);
        foreach (int row in rows)
        {
            only = outcomes.ClassOf(row) == only ? only : Mixed;
        }

        return only;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AreOfOneClass(ReadOnlySpan<Candidate> points)
    {
        foreach (var (point, _) in points)
        {
            if (_classOfPoint[point] == Mixed || _classOfPoint[point] != _classOfPoint[points[0].Point])
            {
                return false;
            }
        }

        return true;
    }
}
