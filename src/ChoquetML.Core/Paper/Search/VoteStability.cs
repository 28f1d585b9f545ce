namespace ChoquetML.Core.Paper.Search;

/// <summary>
/// The test for an early exit: whether costly distances could still change a vote's scores.
/// </summary>
internal sealed class VoteStability
{
    private const int Mixed = -1;

    private readonly int[] _classOfPoint;
    private readonly Grouping _rowsOfPoint;
    private readonly bool _hasPrior;
    private readonly bool _hasEqualWeights;

    public VoteStability(Grouping rowsOfPoint, Outcomes outcomes, VoteRule rule)
    {
        int ClassOf(int point) =>
            outcomes.Task is not Regression
            && rowsOfPoint[point].ToArray().Select(outcomes.ClassOf).Distinct().ToArray() is [int only]
                ? only
                : Mixed;
        _classOfPoint = [.. Enumerable.Range(0, rowsOfPoint.Count).Select(ClassOf)];
        _rowsOfPoint = rowsOfPoint;
        _hasPrior = rule.PriorVotes.Length > 0;
        _hasEqualWeights = Array.TrueForAll(outcomes.Weights, weight => weight == outcomes.Weights[0]);
        NeedsDistances = rule.Weighting is VoteWeighting.InverseDistance or VoteWeighting.Tuned;
    }

    public bool NeedsDistances { get; }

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
