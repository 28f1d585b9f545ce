using ChoquetML.Core.Paper.FuzzyRough;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>
/// The measures that go beyond the paper: the margin, the learned 2-additive measure, and the self-tuning blend.
/// </summary>
internal static class LearnedMeasures
{
    private const double GammaWeight = 0.5;
    private const int ScalePairs = 4096;

    // Regression γ expects features in [0, 1], and standardised features span about four units.
    private const double StandardRange = 4;

    public static FittedMeasure Margin(DistinctFeatures features, FitContext context)
    {
        int[] core = Sorting.Identity(features.Groups.Count);
        if (core.Length > Limits.SmallTableFeatures)
        {
            if (context.Settings.Computation == Computation.Exact)
            {
                throw new InvalidOperationException(
                    Text.Of(
                        $"The exact margin needs a table of all subsets, so at most {Limits.SmallTableFeatures} distinct features, but there are {core.Length}. Allow approximation, or use another measure."
                    )
                );
            }

            core = PairwiseLearner.CoreOf(context, features.Groups);
            context.Log.Approximate(
                $"The margin is measured on the {core.Length} features of most learned weight; the others do not count."
            );
        }

        var classes = context.Outcomes.AsClasses();
        if (classes.AreAllEqual)
        {
            return FittedMeasure.Zero;
        }

        var dependency = Dependency.Create(features.Take(core), classes.Balanced(), default);
        dependency = DependencyFitter.Sample(
            dependency,
            DependencyPlan.Choose(dependency, context.Settings.Computation, 1),
            context
        );
        double[] table = DependencyTable.Compute(dependency, context.Execution);
        Vectors.AddScaled(table, -1, DependencyTable.OfNearestFriends(dependency, context.Execution));
        SubsetTables.MaxOverSubsetsInplace(table);
        return FittedMeasure.Of(OnCore(table, core, features), context.Settings.Alpha);
    }

    public static FittedMeasure Learned(DistinctFeatures features, FitContext context) =>
        new([PartOf(PairwiseLearner.Learn(context, features.Groups).Measure)]);

    /// <summary>The learned measure, and class-balanced γ on its core at half its mean distance.</summary>
    public static FittedMeasure Blend(DistinctFeatures features, FitContext context)
    {
        var (measure, core) = PairwiseLearner.Learn(context, features.Groups);
        var learned = PartOf(measure);
        var gamma = GammaOnCore(features, core, context);
        double gammaDistance = gamma is null ? 0 : MeanDistance(gamma, features, context);
        double ratio = gammaDistance > 0 ? GammaWeight * MeanDistance(learned, features, context) / gammaDistance : 0;
        double share = ratio / (1 + ratio);
        context.Log.Choose(
            $"Measure: {1 - share:0%} learned 2-additive and {share:0%} gamma, with sets formed among {core.Length} of {features.Groups.Count} distinct features."
        );
        return share > 0
            ? new([learned with { Weight = learned.Weight * (1 - share) }, gamma! with { Weight = gamma.Weight * share }])
            : new([learned]);
    }

    private static MeasurePart? GammaOnCore(DistinctFeatures features, int[] core, FitContext context)
    {
        var outcomes = context.Outcomes;
        var settings = context.Settings;
        double range =
            outcomes.Task is Regression && settings.Scaling is FeatureScaling.Standard or FeatureScaling.RankBlend
                ? StandardRange
                : 1;
        var dependency = Dependency
            .Create(features.Take(core) with { Unit = features.Unit * range }, outcomes.Balanced(), default)
            .Sample(new LeftOutSample(context, features.Groups.Count).Rows.Length, settings.Seed);
        return FittedMeasure
            .Of(OnCore(DependencyTable.Compute(dependency, context.Execution), core, features), settings.Alpha)
            .Parts.FirstOrDefault();
    }

    /// <summary>
    /// Features that only work together must both be close, so the learned distance takes their maximum. Its dual shows that as a
    /// positive interaction, as γ does; so the dual is what is explained, and alpha 1 turns it back for the distance.
    /// </summary>
    private static MeasurePart PartOf(MonotoneMeasure learned) => MeasurePart.Normalized(learned.Dual(), alpha: 1);

    private static MonotoneMeasure OnCore(double[] table, int[] core, DistinctFeatures features) =>
        GroupedMeasure.Of(
            new TableMeasure(table),
            new Grouping(
                [.. Enumerable.Range(0, features.Groups.Count).Select(feature => Array.IndexOf(core, feature))],
                core.Length
            )
        );

    private static double MeanDistance(MeasurePart part, DistinctFeatures features, FitContext context)
    {
        var measure = part.Measure.Mix(part.Alpha);
        var random = new Random(context.Settings.Seed);
        var points = context.Points;
        var firsts = features.Groups.Firsts();
        return Enumerable
            .Range(0, ScalePairs)
            .Select(_ => (X: random.Next(points.Rows), Y: random.Next(points.Rows)))
            .Average(rows =>
                part.Weight
                * measure.Integrate(
                    Array.ConvertAll(firsts, feature =>
                        context.Rule.Gap(feature, points[rows.X, feature], points[rows.Y, feature])
                    )
                )
            );
    }
}
