namespace ChoquetML.Core.Paper.Search;

/// <summary>
/// Weights whose sum over any set is at most the weight of that set in a measure, or in its dual. The weighted sum of gaps is
/// then a lower bound on the integral.
/// </summary>
internal static class AdditiveMinorants
{
    // Negative weights within this share of the total are rounding.
    private const double Rounding = 1e-12;

    /// <summary>All 0 for a measure of which nothing better is known. A table has <see cref="BoundWeights"/> of its own.</summary>
    public static double[] AdditiveMinorant(this MonotoneMeasure measure, bool ofDual) =>
        measure switch
        {
            AdditiveMeasure additive => [.. additive.Weights],
            DualMeasure dual => dual.Inner.AdditiveMinorant(!ofDual),
            SumMeasure sum => sum.Combine(sum.FeatureCount, term => term.AdditiveMinorant(ofDual)),
            DistortedMeasure { Exponent: 1 } distorted => OfDistorted(distorted, ofDual),
            MobiusMeasure mobius => OfMobius(mobius, ofDual),
            _ => new double[measure.FeatureCount],
        };

    /// <summary>The probabilities times the slope of the steepest line through the origin that stays under the distortion.</summary>
    private static double[] OfDistorted(DistortedMeasure measure, bool ofDual)
    {
        double[] knots = measure.Knots;
        int last = knots.Length - 1;
        double slope = Enumerable.Range(1, last).Min(i => (ofDual ? measure.Total - knots[last - i] : knots[i]) * last / i);
        return [.. measure.Probabilities.Select(probability => probability * slope)];
    }

    /// <summary>The integral sums coefficients times minima, or maxima for the dual; 0 ≤ minimum ≤ mean ≤ maximum ≤ sum.</summary>
    private static double[] OfMobius(MobiusMeasure measure, bool ofDual)
    {
        double[] weights = new double[measure.FeatureCount];
        foreach (var (features, value) in measure.Terms)
        {
            double share = (ofDual, value > 0) switch
            {
                (false, true) => features.Length == 1 ? value : 0,
                (true, false) => value,
                _ => value / features.Length,
            };
            foreach (int feature in features)
            {
                weights[feature] += share;
            }
        }

        return weights.Min() < -Rounding * measure.Total
            ? new double[weights.Length]
            : [.. weights.Select(weight => Math.Max(0, weight))];
    }
}
