namespace ChoquetML.Core.Paper.FuzzyRough;

/// <summary>
/// The positive region of a numeric target t in [0, 1] under the Łukasiewicz implicator, without the loop over x.
/// </summary>
/// <remarks>
/// With u = min over z of d(y, z) + t(z) and w = min over z of d(y, z) + 1 − t(z), the region is the maximum over x of
/// min(1 + u − t(x), w + t(x)). One term falls and the other rises with t(x), so the best target is next to where they cross.
/// </remarks>
internal sealed class LukasiewiczRegion
{
    private readonly double[] _targets;
    private readonly int[] _firstInBucket;
    private readonly double _unit;

    public LukasiewiczRegion(float[] targets, double unit)
    {
        _unit = unit;
        _targets = [.. targets.Distinct().Order().Select(target => (double)target)];
        int buckets = 2 * _targets.Length;
        int FirstIn(int bucket) => Sorting.FirstWhere(_targets.Length, i => _targets[i] * buckets >= bucket);
        _firstInBucket = [.. Enumerable.Range(0, buckets + 2).Select(FirstIn)];
        OnEmptySet = Of(0, 0);
    }

    public double OnEmptySet { get; }

    public double Of(double u, double w)
    {
        double crossing = Math.Clamp((1 + u - w) / 2, 0, 1);
        int bucket = (int)(crossing * (_firstInBucket.Length - 2));
        int first = _firstInBucket[bucket];
        int found = Array.BinarySearch(_targets, first, _firstInBucket[bucket + 1] - first, crossing);
        int above = found < 0 ? ~found : found;
        double ValueAt(int i) => Math.Min(1 + u - _targets[i], w + _targets[i]);
        return Math.Max(ValueAt(Math.Max(above - 1, 0)), ValueAt(Math.Min(above, _targets.Length - 1)));
    }

    /// <summary>Replaces each u by its region less the region of the empty set, all in the system's unit.</summary>
    public void CombineInplace(Span<float> us, ReadOnlySpan<float> ws)
    {
        float u = -1;
        float w = -1;
        float region = 0;
        for (int i = 0; i < us.Length; i++)
        {
            if (us[i] != u || ws[i] != w)
            {
                u = us[i];
                w = ws[i];
                region = (float)(Math.Max(0, Of(u / _unit, w / _unit) - OnEmptySet) * _unit);
            }

            us[i] = region;
        }
    }
}
