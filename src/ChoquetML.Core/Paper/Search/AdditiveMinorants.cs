namespace ChoquetML.Core.Paper.Search;

/// <summary>
/// Weights whose sum over any set is at most the weight of that set in a measure, or in its dual. The weighted sum of gaps is
/// then a lower bound on the integral.
/// </summary>
internal static class AdditiveMinorants
{
    // Negative weights within this share of the total are rounding.
    private const double Rounding = 1e-12;

    /// <summary>All 0 for a measure of which nothing better is known.</summary>
    public static double[] AdditiveMinorant(this MonotoneMeasure measure, bool ofDual) =>
        measure switch
        {
            AdditiveMeasure additive => [.. additive.Weights],
            DualMeasure dual => dual.Inner.AdditiveMinorant(!ofDual),
            SumMeasure sum => sum.Combine(sum.FeatureCount, term => term.AdditiveMinorant(ofDual)),
            GroupedMeasure grouped => OfGroups(grouped.Inner.AdditiveMinorant(ofDual), grouped.Groups, ofDual),
            DistortedMeasure { Exponent: 1 } distorted => OfDistorted(distorted, ofDual),
            MobiusMeasure mobius => OfMobius(mobius, ofDual),
            TableMeasure table => OfTable(table, ofDual),
            _ => new double[measure.FeatureCount],
        };

    /// <summary>Copies share their group's weight. In the dual a group counts only when it is whole, so they get none.</summary>
    private static double[] OfGroups(double[] weights, Grouping groups, bool ofDual)
    {
        double ShareOf(int group) => group < 0 || (ofDual && groups.Size(group) > 1) ? 0 : weights[group] / groups.Size(group);
        return Array.ConvertAll(groups.GroupOf, ShareOf);
    }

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

    /// <summary>
    /// Raises all weights together, in proportion to their Shapley values, and freezes the members of each set that fills up.
    /// </summary>
    private static double[] OfTable(TableMeasure measure, bool ofDual)
    {
        double[] room = ofDual ? measure.Dual().Tabulate() : measure.Tabulate();
        double[] rates = ShapleyIndices.FromTable(measure.Values);
        double[] weights = new double[measure.FeatureCount];
        double[] growth = new double[room.Length];
        while (true)
        {
            int tightest = 0;
            double step = double.PositiveInfinity;
            for (int mask = 1; mask < room.Length; mask++)
            {
                growth[mask] = growth[mask & (mask - 1)] + Math.Max(0, rates[int.TrailingZeroCount(mask)]);
                if (growth[mask] > 0 && room[mask] < step * growth[mask])
                {
                    tightest = mask;
                    step = Math.Max(0, room[mask] / growth[mask]);
                }
            }

            if (tightest == 0 || !double.IsFinite(step))
            {
                return weights;
            }

            Vectors.AddScaled(room, -step, growth);
            for (int feature = 0; feature < weights.Length; feature++)
            {
                weights[feature] += step * growth[1 << feature];
                rates[feature] = (tightest >> feature & 1) == 1 ? 0 : rates[feature];
            }
        }
    }
}
