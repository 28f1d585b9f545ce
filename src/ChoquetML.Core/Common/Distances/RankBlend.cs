namespace ChoquetML.Core.Common.Distances;

/// <summary>
/// A feature's standard score plus its standardised rank. The rank spreads out crowded values and tames outliers, and the
/// standard score keeps the map rising outside the training range.
/// </summary>
/// <param name="Knots">Training values in ascending order; the map is linear between them.</param>
/// <param name="Levels">The map at each knot.</param>
/// <param name="OuterSlope">Its slope outside the knots.</param>
internal sealed record RankBlend(double[] Knots, double[] Levels, double OuterSlope)
{
    private const double RankStep = 1.0 / 256;

    /// <summary>Fits values that are not all equal, and replaces them by their images in ascending order.</summary>
    public static RankBlend FitAndApplyInplace(double[] values)
    {
        Array.Sort(values);
        var blend = FitSorted(values);
        foreach (ref double value in values.AsSpan())
        {
            value = blend.Apply(value);
        }

        return blend;
    }

    public static RankBlend FitSorted(double[] sorted)
    {
        var kept = new List<(double Value, double Rank)>();
        double rankVariance = 0;
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            double rank = (start + (double)end) / 2 / sorted.Length;
            rankVariance += (rank - 0.5) * (rank - 0.5) * (end - start) / sorted.Length;
            if (start == 0 || end == sorted.Length || rank >= kept[^1].Rank + RankStep)
            {
                kept.Add((sorted[start], rank));
            }
        }

        double middle = sorted[sorted.Length / 2];
        double slope = 1 / ArrayStatistics.PopulationStandardDeviation(sorted);
        double[] levels = [.. kept.Select(knot => ((knot.Value - middle) * slope) + (knot.Rank / Math.Sqrt(rankVariance)))];
        return new RankBlend([.. kept.Select(knot => knot.Value)], levels, slope);
    }

    public static RankBlend Read(ModelReader reader)
    {
        double[] knots = reader.Array<double>("rank knots", null, float.MinValue, float.MaxValue);
        ModelReader.RequireAscending(knots, fewest: 2, "rank knots");
        double[] levels = reader.Array("rank levels", knots.Length, -ModelReader.Largest, ModelReader.Largest);
        return new RankBlend(knots, levels, reader.Number("rank slope"));
    }

    public void Write(ModelWriter writer)
    {
        writer.Array<double>(Knots);
        writer.Array<double>(Levels);
        writer.Number(OuterSlope);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Apply(double value)
    {
        double inside = Math.Clamp(value, Knots[0], Knots[^1]);
        int below = Sorting.LastAtMost(Knots, inside);
        return Knots[below] == inside
            ? Levels[below] + ((value - inside) * OuterSlope)
            : Levels[below] + ((value - Knots[below]) / (Knots[below + 1] - Knots[below]) * (Levels[below + 1] - Levels[below]));
    }
}
