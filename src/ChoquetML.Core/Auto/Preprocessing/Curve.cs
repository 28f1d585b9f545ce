namespace ChoquetML.Core.Auto.Preprocessing;

/// <summary>A linear spline of one feature's level, flat outside its knots.</summary>
/// <param name="Knots">Levels in ascending order, at least one.</param>
/// <param name="Unknown">The value at an unknown level.</param>
internal sealed record Curve(double[] Knots, double[] Values, double Unknown)
{
    // Less spread than this is rounding.
    private const double LeastSpread = 1e-12;

    public static Curve Zero { get; } = new([0], [0], 0);

    /// <summary>1 at an unknown level, and else 0.</summary>
    public static Curve Missing { get; } = new([0], [0], 1);

    public static Curve Of(double[] knots, Func<double, double> function) =>
        new(knots, [.. knots.Select(function)], function(double.NaN));

    /// <summary>A curve with a value at each of some categories, and at their neighbours the value that any other has.</summary>
    public static Curve OfCategories(IEnumerable<double> levels, Func<double, double> function) =>
        Of([.. levels.SelectMany(level => new[] { level - 1, level, level + 1 }).Append(0).Distinct().Order()], function);

    public static Curve Read(ModelReader reader)
    {
        double[] knots = reader.Array("curve knots", null, -ModelReader.Largest, ModelReader.Largest);
        ModelReader.RequireAscending(knots, fewest: 1, "curve knots");
        double[] values = reader.Array("curve values", knots.Length, -ModelReader.Largest, ModelReader.Largest);
        return new Curve(knots, values, reader.Number("curve values", -ModelReader.Largest));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(Knots);
        writer.Array<double>(Values);
        writer.Number(Unknown);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public double At(double level)
    {
        if (!double.IsFinite(level))
        {
            return double.IsNaN(level) ? Unknown : Values[level > 0 ? ^1 : 0];
        }

        // The flat ends take no branch, which would be mispredicted for every other level.
        var (knots, values) = (Knots, Values);
        int knot = Sorting.LastAtMost(knots, level);
        int step = knot < knots.Length - 1 ? 1 : 0;
        double offset = level - knots[knot];
        double beyond = (offset + Math.Abs(offset)) / 2 / (knots[knot + step] - knots[knot] + (1 - step));
        return values[knot] + (beyond * (values[knot + step] - values[knot]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] At(double[] levels)
    {
        double[] values = new double[levels.Length];
        for (int row = 0; row < values.Length; row++)
        {
            values[row] = At(levels[row]);
        }

        return values;
    }

    public Curve Map(Func<double, double> function) => new(Knots, [.. Values.Select(function)], function(Unknown));

    public double SpreadAt(double[] levels) => ArrayStatistics.PopulationStandardDeviation(At(levels));

    /// <summary>For each feature, the root of its curves' variances, summed over the outputs.</summary>
    public static double[] SpreadsOf(Curve[][] outputs, double[][] levels) =>
        [.. levels.Select((own, feature) => Math.Sqrt(outputs.Sum(curves => Math.Pow(curves[feature].SpreadAt(own), 2))))];

    /// <summary>This curve with a standard deviation of 1 over the levels, or 0 everywhere if it is flat there.</summary>
    public Curve Standardized(double[] levels)
    {
        double spread = SpreadAt(levels);
        return Map(value => spread > LeastSpread ? value / spread : 0);
    }
}

/// <summary>Arc-length parametrisations: ways to lay a number's levels out on a line.</summary>
internal static class Paths
{
    /// <summary>The values that are not NaN in ascending order, with and without their repeats.</summary>
    public static (double[] Sorted, double[] Distinct) SortedKnown(double[] values)
    {
        double[] sorted = Array.FindAll(values, value => !double.IsNaN(value));
        Array.Sort(sorted);
        return (sorted, [.. sorted.Where((value, place) => place == 0 || value > sorted[place - 1])]);
    }

    /// <summary>At most <paramref name="pieces"/> + 1 knots at quantiles. Knots that ties leave over go to the rarer values.</summary>
    public static double[] Knots(double[] levels, int pieces)
    {
        var (sorted, distinct) = SortedKnown(levels);
        if (distinct.Length <= pieces + 1)
        {
            return distinct.Length == 0 ? [0] : distinct;
        }

        double[] knots = [.. Quantiles(sorted, pieces).Distinct()];
        int spare = pieces + 1 - knots.Length;
        return spare < 2 ? knots : [.. knots.Union(Quantiles(distinct, spare + 1)).Order()];
    }

    /// <summary>The level itself over the training range, with a standard deviation of 1.</summary>
    public static Curve Plain(NumberCoder coder, double[] levels)
    {
        double[] filled = Array.ConvertAll(levels, coder.Filled);
        return Curve.Of([.. new[] { filled.Min(), filled.Max() }.Distinct()], coder.Filled).Standardized(levels);
    }

    /// <summary>
    /// A rising curve with a standard deviation of 1, on which two levels lie far apart if the effects change between them.
    /// </summary>
    /// <param name="effects">The feature's effect on each output.</param>
    /// <param name="coder">The feature's coder. An unknown level lies at the median.</param>
    /// <param name="share">How much of the path is the length of the effects; the rest is the level itself.</param>
    public static Curve Along(Curve[] effects, NumberCoder coder, double[] levels, double share)
    {
        var plain = Plain(coder, levels);
        double[] knots = [.. effects.SelectMany(effect => effect.Knots).Union(plain.Knots).Order()];
        double[] lengths = new double[knots.Length];
        for (int knot = 1; knot < knots.Length; knot++)
        {
            double square = effects.Sum(effect => Math.Pow(effect.At(knots[knot]) - effect.At(knots[knot - 1]), 2));
            lengths[knot] = lengths[knot - 1] + Math.Sqrt(square);
        }

        var length = new Curve(knots, lengths, 0);
        var along = Curve.Of(knots, level => length.At(coder.Filled(level))).Standardized(levels);
        return Curve.Of(knots, level => (share * along.At(level)) + ((1 - share) * plain.At(level))).Standardized(levels);
    }

    private static IEnumerable<double> Quantiles(double[] sorted, int pieces) =>
        Enumerable.Range(0, pieces + 1).Select(knot => sorted[(int)Math.Round((sorted.Length - 1.0) * knot / pieces)]);
}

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
        return Curve.OfCategories(common, level => common.Contains(level) ? effect.At(level) : effect.Unknown);
    }
}
