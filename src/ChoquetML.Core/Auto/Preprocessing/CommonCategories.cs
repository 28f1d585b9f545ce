namespace ChoquetML.Core.Auto.Preprocessing;

/// <summary>
/// Keeps target leakage out of what is built on a category's effect. The effect of a rare category is little more than the
/// labels of its own rows, so a gap or a product made of it would let those rows vouch for themselves.
/// </summary>
internal static class CommonCategories
{
    private const int FewestRows = 30;

    /// <summary>The effect, with every rare category counted as an unknown one.</summary>
    public static Curve Only(Curve effect, double[] levels)
    {
        var common = levels
            .GroupBy(level => level)
            .Where(rows => !double.IsNaN(rows.Key) && rows.Count() >= FewestRows)
            .Select(rows => rows.Key)
            .ToHashSet();
        double[] knots = [.. common.SelectMany(level => new[] { level - 1, level, level + 1 }).Append(0).Distinct().Order()];
        return Curve.Of(knots, level => common.Contains(level) ? effect.At(level) : effect.Unknown);
    }
}
