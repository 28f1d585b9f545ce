namespace ChoquetML;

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
