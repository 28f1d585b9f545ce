namespace ChoquetML.Core.Auto.Levels;

/// <summary>Ways to lay a number's levels out on a line.</summary>
internal static class Paths
{
    /// <summary>At most <paramref name="pieces"/> + 1 knots at quantiles. Knots that ties leave over go to the rarer values.</summary>
    public static double[] Knots(double[] levels, int pieces)
    {
        double[] sorted = Array.FindAll(levels, level => !double.IsNaN(level));
        Array.Sort(sorted);
        double[] distinct = [.. sorted.Where((level, place) => place == 0 || level > sorted[place - 1])];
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
    /// <param name="levels">The training levels.</param>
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
