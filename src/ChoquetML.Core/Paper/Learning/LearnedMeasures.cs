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

            core = new PairwiseLearner(context, features.Groups).Core;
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
        var plan = DependencyPlan.Choose(dependency, context.Settings.Computation, neighbors: 1);
        dependency = DependencyFitter.Sample(dependency, plan, context);
        double[] table = DependencyTable.Compute(dependency, context.Execution);
        Vectors.AddScaled(table, -1, DependencyTable.OfNearestFriends(dependency, context.Execution));
        SubsetTables.MaxOverSubsetsInplace(table);
        return FittedMeasure.Of(OnCore(table, core, features), context.Settings.Alpha);
    }

    public static FittedMeasure Learned(DistinctFeatures features, FitContext context) =>
        new([PartOf(new PairwiseLearner(context, features.Groups).Learn())]);

    /// <summary>The learned measure, and class-balanced γ on its core at half its mean distance.</summary>
    public static FittedMeasure Blend(DistinctFeatures features, FitContext context)
    {
        var learner = new PairwiseLearner(context, features.Groups);
        var learned = PartOf(learner.Learn());
        var gamma = GammaOnCore(features, learner.Core, context);
        double gammaDistance = gamma is null ? 0 : MeanDistance(gamma, features, context);
        double ratio = gammaDistance > 0 ? GammaWeight * MeanDistance(learned, features, context) / gammaDistance : 0;
        double share = ratio / (1 + ratio);
        context.Log.Choose(
            $"Measure: {1 - share:0%} learned 2-additive and {share:0%} gamma, with sets formed among {learner.Core.Length} of {features.Groups.Count} distinct features."
        );
        return share > 0
            ? new([learned with { Weight = learned.Weight * (1 - share) }, gamma! with { Weight = gamma.Weight * share }])
            : new([learned]);
    }

    private static MeasurePart? GammaOnCore(DistinctFeatures features, int[] core, FitContext context)
    {
        var outcomes = context.Outcomes;
        var settings = context.Settings;
        bool isStandardized = settings.Scaling is FeatureScaling.Standard or FeatureScaling.RankBlend;
        double range = outcomes.Task is Regression && isStandardized ? StandardRange : 1;
        var dependency = Dependency
            .Create(features.Take(core) with { Unit = features.Unit * range }, outcomes.Balanced(), default)
            .Sample(new LeftOutSample(context, features.Groups.Count).Rows.Length, settings.Seed);
        double[] table = DependencyTable.Compute(dependency, context.Execution);
        return FittedMeasure.Of(OnCore(table, core, features), settings.Alpha).Parts.FirstOrDefault();
    }

    /// <summary>
    /// Features that only work together must both be close, so the learned distance takes their maximum. Its dual shows that as a
    /// positive interaction, as γ does; so the dual is what is explained, and alpha 1 turns it back for the distance.
    /// </summary>
    private static MeasurePart PartOf(MonotoneMeasure learned) => MeasurePart.Normalized(learned.Dual(), alpha: 1);

    private static MonotoneMeasure OnCore(double[] table, int[] core, DistinctFeatures features) =>
        GroupedMeasure.Of(new TableMeasure(table), new Grouping(Sorting.PlacesOf(core, features.Groups.Count), core.Length));

    private static double MeanDistance(MeasurePart part, DistinctFeatures features, FitContext context)
    {
        var measure = part.Measure.Mix(part.Alpha);
        var random = new Random(context.Settings.Seed);
        var points = context.Points;
        int[] firsts = features.Groups.Firsts();
        double[] Gaps(int x, int y) =>
            Array.ConvertAll(firsts, feature => context.Rule.Gap(feature, points[x, feature], points[y, feature]));
        return Enumerable
            .Range(0, ScalePairs)
            .Average(_ => part.Weight * measure.Integrate(Gaps(random.Next(points.Rows), random.Next(points.Rows))));
    }
}
