namespace ChoquetML.Core.Common.Measures;

/// <summary>Checks a user's set function, and names two sets that show a fault.</summary>
internal static class Monotonicity
{
    /// <summary>Falls smaller than this share of the values are rounding.</summary>
    private const double Rounding = 1e-12;

    public static void Require(ReadOnlySpan<double> table, string name)
    {
        RequireZeroOnEmptySet(table[0], name);
        for (int bit = 1; bit < table.Length; bit <<= 1)
        {
            for (int mask = bit; mask < table.Length; mask = (mask + 1) | bit)
            {
                if (Falls(table[mask ^ bit], table[mask], table[^1]))
                {
                    var superset = FeatureSet.FromMask((ulong)mask);
                    throw Fault(FeatureSet.FromMask((ulong)(mask ^ bit)), table[mask ^ bit], superset, table[mask], name);
                }
            }
        }
    }

    /// <summary>
    /// What a feature adds to a set depends only on the features it shares a term with, so only those are enumerated.
    /// </summary>
    public static void Require(MobiusMeasure measure, string name)
    {
        double allowance = Rounding * measure.Terms.Sum(term => Math.Abs(term.Value));
        var memberships = measure.Terms.SelectMany(term => term.Features, (term, feature) => (term, feature));
        foreach (var terms in memberships.ToLookup(pair => pair.feature, pair => pair.term))
        {
            if (terms.Sum(term => term.Features.Length == 1 ? term.Value : Math.Min(term.Value, 0)) >= -allowance)
            {
                continue;
            }

            var worst = LeastGainSet(terms.Key, [.. terms], name);
            var larger = worst.With(terms.Key);
            if (measure[larger] < measure[worst] - allowance)
            {
                throw Fault(worst, measure[worst], larger, measure[larger], name);
            }
        }
    }

    public static void RequireZeroOnEmptySet(double value, string name)
    {
        if (value != 0)
        {
            throw new ArgumentException(
                Text.Of($"The empty set must weigh 0, but it weighs {value}. Subtract that from every set."),
                name
            );
        }
    }

    public static bool Falls(double ofSubset, double ofSuperset, double total) =>
        !double.IsFinite(ofSuperset) || ofSuperset < ofSubset - (Rounding * Math.Abs(total));

    public static ArgumentException Fault(
        FeatureSet subset,
        double ofSubset,
        FeatureSet superset,
        double ofSuperset,
        string name
    ) =>
        new(
            Text.Of(
                $"The measure is not monotone: {subset} weighs {ofSubset}, but its superset {superset} weighs {ofSuperset}. Weights must be finite, and a larger set must weigh at least as much."
            ),
            name
        );

    /// <summary>The set to which the feature adds least.</summary>
    private static FeatureSet LeastGainSet(int feature, MobiusTerm[] terms, string name)
    {
        var negative = terms.Where(term => term.Value < 0);
        int[] partners = [.. negative.SelectMany(term => term.Features).Where(other => other != feature).Distinct()];
        if (terms.All(term => term.Features.Length <= 2))
        {
            return FeatureSet.Of(partners);
        }

        if (partners.Length > Limits.SmallTableFeatures)
        {
            throw new ArgumentException(
                Text.Of(
                    $"Monotonicity cannot be checked: feature {feature} has negative coefficients with more than {Limits.SmallTableFeatures} other features. Raise its own coefficient until it covers them."
                ),
                name
            );
        }

        double[] gains = new double[1 << partners.Length];
        foreach (var term in terms)
        {
            int[] places = [.. term.Features.Where(other => other != feature).Select(other => Array.IndexOf(partners, other))];
            if (!places.Contains(-1))
            {
                gains[places.Sum(place => 1 << place)] += term.Value;
            }
        }

        SubsetTables.SumOverSubsetsInplace(gains, 1);
        return FeatureSet.Of(FeatureSet.FromMask((ulong)Array.IndexOf(gains, gains.Min())).Select(place => partners[place]));
    }
}
