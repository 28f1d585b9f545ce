namespace ChoquetML.Core.Auto.MetricLearning;

/// <summary>Metric learning from the effects: two values are far apart where the effect changes between them.</summary>
internal static class SpaceBuilder
{
    /// <summary>The rest of a path is the level itself, so that a feature which only acts with others still has gaps.</summary>
    public const double ShareOfEffect = 0.75;

    private const int PowerSteps = 30;

    /// <summary>The space of a sample in which some feature varies, from each output's main effects.</summary>
    public static Space Build(Sample sample, Curve[][] effects, FitJob job)
    {
        var axes = new Axis[sample.Features][];
        job.Execution.For(sample.Features, feature =>
        {
            var curves = Array.ConvertAll(effects, own =>
                job.Has(AutoParts.LearnedGaps) ? own[feature] : own[feature].Map(_ => 0)
            );
            double[] levels = sample.Levels[feature];
            axes[feature] = sample.Coders[feature] is NumberCoder number
                ? [.. OfNumber(feature, number, curves, levels)]
                : [.. OfCategory(feature, Array.ConvertAll(curves, curve => CommonCategories.Only(curve, levels)), levels)];
        });
        bool IsUsed(Axis axis) => axis.Spread > 0 && (axis.Kind != AxisKind.Square || job.Has(AutoParts.Squares));
        return new Space([.. axes.SelectMany(own => own).Where(IsUsed).OrderBy(axis => axis.Kind)]);
    }

    private static IEnumerable<Axis> OfNumber(int feature, NumberCoder coder, Curve[] effects, double[] levels)
    {
        yield return Standard(feature, AxisKind.Path, Paths.Along(effects, coder, levels, ShareOfEffect));
        var level = Paths.Plain(coder, levels);
        if (Array.Exists(levels, known => known > level.Knots[0] && known < level.Knots[^1]))
        {
            yield return Standard(feature, AxisKind.Square, level);
        }

        if (coder.KnowsMissing)
        {
            yield return new Axis(feature, AxisKind.Effect, Curve.Missing, Curve.Missing.SpreadAt(levels));
        }
    }

    private static IEnumerable<Axis> OfCategory(int feature, Curve[] effects, double[] levels)
    {
        var categories = levels
            .GroupBy(level => level)
            .Select(rows => (Level: rows.Key, Share: rows.Count() / (double)levels.Length))
            .ToArray();
        double chanceOfGap = categories.Sum(category => category.Share * (1 - category.Share));
        yield return new Axis(feature, AxisKind.Identity, Curve.Zero, Math.Sqrt(chanceOfGap / 2));
        if (categories.Length > 2)
        {
            double[] EffectsAt(double level) => Array.ConvertAll(effects, effect => effect.At(level));
            var known = categories.Where(category => category.Level <= effects[0].Knots[^1]).DefaultIfEmpty();
            double[] direction = MainDirection([.. known.Select(category => (EffectsAt(category.Level), category.Share))]);
            var main = Curve.Of(effects[0].Knots, level => Vectors.Dot(EffectsAt(level), direction));
            yield return Standard(feature, AxisKind.Effect, main.Standardized(levels));
        }
    }

    private static Axis Standard(int feature, AxisKind kind, Curve standardized) =>
        new(feature, kind, standardized, Array.TrueForAll(standardized.Values, value => value == 0) ? 0 : 1);

    /// <summary>The first principal axis of some weighted vectors, by power iteration from the longest.</summary>
    private static double[] MainDirection((double[] Vector, double Weight)[] items)
    {
        double[] direction = items.MaxBy(item => item.Weight * Vectors.Dot(item.Vector, item.Vector)).Vector;
        for (int step = 0; step < PowerSteps; step++)
        {
            double[] next = new double[direction.Length];
            foreach (var (vector, weight) in items)
            {
                Vectors.AddScaled(next, weight * Vectors.Dot(vector, direction), vector);
            }

            double length = Math.Sqrt(Vectors.Dot(next, next));
            direction = length > 0 ? Array.ConvertAll(next, part => part / length) : next;
        }

        return direction;
    }
}

/// <summary>The prior means of the features' weights, from the sizes of their effects, which every row has had a part in.</summary>
internal static class WeightPriors
{
    // The rest of a guess is the mean weight, since a feature without an effect of its own may act with others.
    private const double ShareOfEffects = 0.6;

    public static double[] Equal(Sample sample) => new double[sample.Features];

    /// <summary>The logarithm of each feature's expected weight, where 1 is the mean weight.</summary>
    public static double[] From(Sample sample, Curve[][] effects)
    {
        double[] sizes = Curve.SpreadsOf(effects, sample.Levels);
        double mean = sizes.Average();
        return [.. sizes.Select(size => mean > 0 ? Math.Log(1 - ShareOfEffects + (ShareOfEffects * size / mean)) : 0)];
    }
}
