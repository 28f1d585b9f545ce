namespace ChoquetML;

/// <summary>Tests of a measure's structure. They look at all subsets, so they take at most 24 features.</summary>
/// <remarks>Each tolerance is a share of the measure's total.</remarks>
public static class MeasureProperties
{
    private const double DefaultTolerance = 1e-6;

    /// <summary>Whether each set weighs the sum of its members, so that the distance is a weighted Manhattan distance.</summary>
    public static bool IsAdditive(this MonotoneMeasure measure, double tolerance = DefaultTolerance) =>
        HoldsForAll(measure, tolerance, (table, mask) => Math.Abs(table[mask] - table[mask & (mask - 1)] - table[mask & -mask]));

    /// <summary>Whether the measure equals its dual, so that similarity is the total less the distance.</summary>
    public static bool IsSelfDual(this MonotoneMeasure measure, double tolerance = DefaultTolerance) =>
        HoldsForAll(measure, tolerance, (table, mask) => Math.Abs(table[mask] + table[^(mask + 1)] - table[^1]));

    /// <summary>
    /// Whether a feature never adds more to a larger set. Exactly then does the Choquet distance obey the triangle inequality.
    /// </summary>
    public static bool IsSubmodular(this MonotoneMeasure measure, double tolerance = DefaultTolerance) =>
        HoldsForAll(measure, tolerance, (table, mask) =>
        {
            double excess = 0;
            for (int firsts = mask; firsts != 0; firsts &= firsts - 1)
            {
                for (int seconds = firsts & (firsts - 1); seconds != 0; seconds &= seconds - 1)
                {
                    int a = firsts & -firsts;
                    int b = seconds & -seconds;
                    excess = Math.Max(excess, table[mask] + table[mask ^ a ^ b] - table[mask ^ a] - table[mask ^ b]);
                }
            }

            return excess;
        });

    /// <summary>Whether μ(A ∪ {first}) = μ(A ∪ {second}) for every set A (the paper's Definition 7.1).</summary>
    /// <remarks>A may hold either feature, so a duplicate adds nothing to a set that has the other.</remarks>
    public static bool AreDuplicates(this MonotoneMeasure measure, int first, int second, double tolerance = DefaultTolerance)
    {
        ArgumentNullException.ThrowIfNull(measure);
        Check.Within(first, 0, measure.FeatureCount - 1);
        Check.Within(second, 0, measure.FeatureCount - 1);
        return HoldsForAll(measure, tolerance, (table, mask) => DuplicateGap(table, mask, first, second));
    }

    /// <summary>The groups of two or more features that are duplicates with respect to the measure.</summary>
    public static FeatureSet[] DuplicateGroups(this MonotoneMeasure measure, double tolerance = DefaultTolerance)
    {
        ArgumentNullException.ThrowIfNull(measure);
        double[] table = measure.ToTable();
        bool AreEqual(int x, int y) => HoldsForAll(table, tolerance, (_, mask) => DuplicateGap(table, mask, x, y));
        var groups = Grouping.OfEqual(measure.FeatureCount, _ => 0, AreEqual);
        var repeated = Enumerable.Range(0, groups.Count).Where(group => groups.Size(group) > 1);
        return [.. repeated.Select(group => FeatureSet.Of(groups[group].ToArray()))];
    }

    private static double DuplicateGap(double[] table, int mask, int first, int second) =>
        Math.Abs(table[mask | (1 << first)] - table[mask | (1 << second)]);

    private static bool HoldsForAll(MonotoneMeasure measure, double tolerance, Func<double[], int, double> violation)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return HoldsForAll(measure.ToTable(), tolerance, violation);
    }

    private static bool HoldsForAll(double[] table, double tolerance, Func<double[], int, double> violation)
    {
        double allowed = Check.Within(tolerance, 0, 1) * table[^1];
        return Enumerable.Range(0, table.Length).All(mask => violation(table, mask) <= allowed);
    }
}

/// <summary>The Möbius transform of a set function, on tables indexed as in <see cref="FeatureSet.FromMask"/>.</summary>
/// <remarks>Both directions take m·2^m steps.</remarks>
public static class Mobius
{
    /// <summary>The coefficients M(B) = Σ over A ⊆ B of (−1)^(|B| − |A|)·μ(A).</summary>
    public static double[] Transform(ReadOnlySpan<double> table) => SumOverSubsets(table, -1, nameof(table));

    /// <summary>The table μ(B) = Σ over A ⊆ B of M(A).</summary>
    public static double[] Inverse(ReadOnlySpan<double> coefficients) => SumOverSubsets(coefficients, 1, nameof(coefficients));

    private static double[] SumOverSubsets(ReadOnlySpan<double> values, double sign, string name)
    {
        SubsetTables.FeatureCountOf(values.Length, name);
        double[] result = values.ToArray();
        SubsetTables.SumOverSubsetsInplace(result, sign);
        return result;
    }
}
