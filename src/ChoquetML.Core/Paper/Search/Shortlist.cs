namespace ChoquetML.Core.Paper.Search;

/// <summary>A cheaper distance that picks the candidates for a dearer one.</summary>
/// <param name="Metric">The cheaper distance.</param>
/// <param name="Spare">How many rows it passes on, besides those for each neighbour.</param>
/// <param name="PerNeighbor">How many rows it passes on for each neighbour that is wanted.</param>
internal sealed record Shortlist(Metric Metric, int Spare, int PerNeighbor)
{
    // A referee is asked if it cuts the margin to this share.
    private const double WorthwhileNarrowing = 0.6;

    /// <summary>
    /// For the cheaper distance, and then for each referee but the last: rows whose distances differ by more than this share
    /// are taken to be in the right order. Empty if no order is trusted.
    /// </summary>
    public double[] Margins { get; init; } = [];

    /// <summary>Whether different rows all but never tie under the dearer distance, so that exactly k of them are neighbours.</summary>
    public bool TiesAreRare { get; init; }

    public bool HasMargins => Margins.Length > 0;

    /// <summary>The referees that are worth asking, each with the margin that the estimates before it leave.</summary>
    public (Metric Reranker, double Margin)[] Steps(Metric[] rerankers)
    {
        var steps = new List<(Metric, double)>();
        double margin = Margins[0];
        for (int level = 0; level < rerankers.Length; level++)
        {
            double after = level + 1 < rerankers.Length ? Margins[Math.Min(level + 1, Margins.Length - 1)] : 0;
            if (after <= WorthwhileNarrowing * margin)
            {
                steps.Add((rerankers[level], margin));
                margin = after;
            }
        }

        return [.. steps];
    }

    public int SizeFor(int k) => (int)Math.Min(int.MaxValue, Spare + ((long)PerNeighbor * k));
}
