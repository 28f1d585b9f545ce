namespace ChoquetML.Core.PostFit.Attribution;

/// <summary>
/// A column's values in ordered bins of about equal rows, for trees to split. Categories are ordered by their mean target
/// (Fisher, 1958), and missing numbers come first.
/// </summary>
internal sealed class QuantileBins
{
    public const int Count = 64;

    // A rare category's mean is drawn towards that of all rows, as if by this many of them.
    private const double PriorRows = 3;
    private const int MostRowsSorted = 4096;

    private readonly Dictionary<float, double>? _effects;
    private readonly double[] _edges;

    public QuantileBins(float[] values, bool isCategorical, double[] targets)
    {
        if (isCategorical)
        {
            double mean = targets.Average();
            _effects = Enumerable
                .Range(0, values.Length)
                .GroupBy(row => values[row], row => targets[row] - mean)
                .ToDictionary(rows => rows.Key, rows => rows.Sum() / (rows.Count() + PriorRows));
        }

        double[] sorted = [.. values.Take(MostRowsSorted).Select(RankOf).Order()];
        double[] distinct = [.. sorted.Distinct()];
        _edges =
            distinct.Length <= Count
                ? distinct
                : [.. Enumerable.Range(0, Count).Select(bin => sorted[bin * sorted.Length / Count]).Distinct()];
    }

    public byte Of(float value) => (byte)Math.Max(0, Sorting.LastAtMost(_edges, RankOf(value)));

    private double RankOf(float value) =>
        _effects is not null ? _effects.GetValueOrDefault(value)
        : float.IsNaN(value) ? double.MinValue
        : value;
}
