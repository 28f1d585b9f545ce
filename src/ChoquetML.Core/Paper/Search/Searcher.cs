namespace ChoquetML.Core.Paper.Search;

/// <summary>Finds neighbours for one thread. It owns its scratch space, so a warm search allocates nothing.</summary>
internal abstract class Searcher(Metric metric, RowMatrix<double> points, NeighborList found)
{
    private readonly double[] _gaps = new double[points.Columns];

    /// <summary>The result of the last search.</summary>
    public NeighborList Found { get; } = found;

    protected Metric Metric { get; } = metric;

    protected RowMatrix<double> Points { get; } = points;

    /// <summary>Fills <see cref="Found"/> with the points of the k nearest rows and their ties, nearest first.</summary>
    public abstract void Search(ReadOnlySpan<double> query, int k);

    protected double Distance(ReadOnlySpan<double> query, int point, ChainBound bound = default) =>
        Metric.Distance(query, Points[point], _gaps, bound);
}

/// <summary>Brute-force search. It serves custom gaps, for which no bound is known.</summary>
internal sealed class ScanSearcher(Metric metric, RowMatrix<double> points, NeighborList found) : Searcher(metric, points, found)
{
    public override void Search(ReadOnlySpan<double> query, int k)
    {
        Found.Reset(k);
        for (int point = 0; point < Points.Rows; point++)
        {
            double distance = Distance(query, point);
            if (distance <= Found.Kth * (1 + Tolerance.Tie))
            {
                Found.Add(point, distance);
            }
        }

        Found.Finish();
    }
}

/// <summary>A cheaper distance that picks the candidates for a dearer one.</summary>
/// <param name="Spare">How many rows it passes on, besides those for each neighbour.</param>
/// <param name="PerNeighbor">How many rows it passes on for each neighbour that is wanted.</param>
internal sealed record Shortlist(Metric Metric, int Spare, int PerNeighbor)
{
    // A reranker is asked if it cuts the margin to this share.
    private const double WorthwhileNarrowing = 0.6;

    /// <summary>
    /// For the cheaper distance, and then for each reranker but the last: rows whose distances differ by more than this share
    /// are taken to be in the right order. Empty if no order is trusted.
    /// </summary>
    public double[] Margins { get; init; } = [];

    /// <summary>Whether different rows all but never tie under the dearer distance, so that exactly k of them are neighbours.</summary>
    public bool TiesAreRare { get; init; }

    public bool HasMargins => Margins.Length > 0;

    /// <summary>The rerankers that are worth asking, each with the margin that the estimates before it leave.</summary>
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
