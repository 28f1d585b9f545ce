namespace ChoquetML.Core.PostFit.Uncertainty;

/// <summary>The nonconformity scores of conformal prediction: how odd the true labels of left-out rows were.</summary>
internal sealed class ConformalQuantiles(IEnumerable<double> scores)
{
    // Keeps a product such as 0.9 × 10 from rounding up to the next rank.
    private const double Rounding = 1e-9;

    private readonly double[] _sorted = [.. scores.Order()];

    public void Write(ModelWriter writer) => writer.Array<double>(_sorted);

    /// <summary>The score that a new label stays within with at least this chance; infinite if the rows are too few to say.</summary>
    public double At(double coverage)
    {
        int rank = Math.Max(1, (int)Math.Ceiling(((_sorted.Length + 1) * coverage) - Rounding));
        return rank <= _sorted.Length ? _sorted[rank - 1] : double.PositiveInfinity;
    }

    /// <summary>The same, but at most the largest score, or 0 if there is none.</summary>
    public double AtOrLargest(double coverage) => Math.Min(At(coverage), _sorted.LastOrDefault());
}
