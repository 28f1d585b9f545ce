using System.Runtime.Intrinsics.X86;

namespace ChoquetML.Core.Paper.Search;

/// <summary>
/// The distance under a distorted probability, in single precision and without a sort: each feature's place in the chain is the
/// sum of the probabilities of the features with larger gaps, which vectors add up with no branch. One instance serves one thread.
/// </summary>
internal sealed class CompactEstimator
{
    /// <summary>An estimate is off by at most this share of the largest gap.</summary>
    public const double Error = 2e-4;

    // The work grows with the square of the features. A feature's number takes the lowest byte of its key, so that no keys tie.
    private const int MostFeatures = 256;
    private const int KeysAtOnce = 4;

    private readonly Metric _metric;
    private readonly float[] _probabilities;
    private readonly float[] _distortion;
    private readonly double[] _gaps;
    private readonly Vector256<int>[] _keys;
    private readonly Vector256<float>[] _before;

    private CompactEstimator(Metric metric, DistortedMeasure measure, MeasurePart part)
    {
        double[] knots = measure.Knots;
        double Mixed(int knot) =>
            part.Weight * (((1 - part.Alpha) * knots[knot]) + (part.Alpha * (measure.Total - knots[^(knot + 1)])));
        _metric = metric;
        _probabilities = [.. measure.Probabilities.Select(probability => (float)(probability * (knots.Length - 1)))];

        // A sum of probabilities may round past 1, where the distortion stays level.
        _distortion = [.. Enumerable.Range(0, knots.Length + 1).Select(knot => (float)Mixed(Math.Min(knot, knots.Length - 1)))];
        _gaps = new double[metric.FeatureCount];
        _keys = new Vector256<int>[(Lanes.VectorsFor(measure.FeatureCount) + KeysAtOnce - 1) / KeysAtOnce * KeysAtOnce];
        _before = new Vector256<float>[_keys.Length];
    }

    /// <summary>The largest gap since it was last reset.</summary>
    public double LargestGap { get; set; }

    /// <summary>Null unless the metric is a plain integral of such a measure.</summary>
    public static CompactEstimator? Of(Metric metric) =>
        metric is { Power: 1, Measures.Parts: [{ Measure: DistortedMeasure measure } part] }
        && measure is { Exponent: 1, FeatureCount: <= MostFeatures }
            ? new CompactEstimator(metric, measure, part)
            : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Distance(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (!_metric.TryReduce(x, y, _gaps))
        {
            return _metric.Distance(x, y, _gaps);
        }

        var gaps = _gaps.AsSpan(0, _probabilities.Length);
        var keys = MemoryMarshal.Cast<Vector256<int>, int>(_keys.AsSpan());
        int largest = 0;
        for (int feature = 0; feature < gaps.Length; feature++)
        {
            keys[feature] = (BitConverter.SingleToInt32Bits((float)gaps[feature]) & -MostFeatures) | feature;
            largest = Math.Max(largest, keys[feature]);
        }

        // Floats cannot order gaps that are beyond their range.
        if (!float.IsNormal(BitConverter.Int32BitsToSingle(largest)))
        {
            return _metric.Distance(x, y, _gaps);
        }

        SumLarger(keys[..gaps.Length]);
        LargestGap = Math.Max(LargestGap, BitConverter.Int32BitsToSingle(largest));
        var before = Lanes.Floats(_before);
        var (distortion, probabilities) = (_distortion, _probabilities);
        double sum = 0;
        for (int feature = 0; feature < gaps.Length; feature++)
        {
            float place = before[feature];
            sum += gaps[feature] * (Distort(distortion, place + probabilities[feature]) - Distort(distortion, place));
        }

        return Math.Max(0, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumLarger(ReadOnlySpan<int> keys)
    {
        var probabilities = _probabilities.AsSpan(0, keys.Length);
        for (int start = 0; start < _keys.Length; start += KeysAtOnce)
        {
            var (keyA, keyB, keyC, keyD) = (_keys[start], _keys[start + 1], _keys[start + 2], _keys[start + 3]);
            Vector256<float> a = default,
                b = default,
                c = default,
                d = default;
            for (int other = 0; other < keys.Length; other++)
            {
                var key = Vector256.Create(keys[other]);
                var probability = Vector256.Create(probabilities[other]);
                a += Vector256.GreaterThan(key, keyA).AsSingle() & probability;
                b += Vector256.GreaterThan(key, keyB).AsSingle() & probability;
                c += Vector256.GreaterThan(key, keyC).AsSingle() & probability;
                d += Vector256.GreaterThan(key, keyD).AsSingle() & probability;
            }

            (_before[start], _before[start + 1], _before[start + 2], _before[start + 3]) = (a, b, c, d);
        }
    }

    /// <param name="place">A probability, in knots.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Distort(float[] distortion, float place)
    {
        // A plain cast would saturate, which takes several instructions more.
        int knot = Sse.IsSupported ? Sse.ConvertToInt32WithTruncation(Vector128.CreateScalarUnsafe(place)) : (int)place;
        knot = Math.Min(knot, distortion.Length - 2);
        return distortion[knot] + ((place - knot) * (distortion[knot + 1] - distortion[knot]));
    }
}
