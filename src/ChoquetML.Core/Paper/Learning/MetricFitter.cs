using ChoquetML.Core.Paper.FuzzyRough;
using ChoquetML.Core.Paper.Search;
using ChoquetML.Core.Paper.Serialization;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>Fits the distance that the settings ask for.</summary>
internal static class MetricFitter
{
    private const int ShortlistPerNeighbor = 2;

    public static (Metric Metric, Shortlist[] Shortlists) Fit(FitContext context)
    {
        var settings = context.Settings;
        bool oneOutcome = context.Outcomes.AreAllEqual;
        if (oneOutcome)
        {
            context.Log.FallBack($"All training rows have the same label, so the model is constant.");
        }

        var groups = Grouping.Singletons(context.Points.Columns);
        var fitted = FittedMeasure.Zero;
        bool mergeIdentical = settings.SubsetDistance == SubsetDistance.Chebyshev;
        if (settings.CustomMeasure is { } custom)
        {
            fitted = Custom(custom, context);
        }
        else if (settings.Distance != DistanceKind.Choquet)
        {
            fitted = FittedMeasure.Of(new AdditiveMeasure(BaselineWeights(context)), 0);
        }
        else if (DistinctFeatures.Of(context.Points, context.Rule, mergeIdentical) is { Groups.Count: > 0 } features)
        {
            groups = features.Groups;
            fitted = oneOutcome ? fitted : OfKind(features, context);
        }

        if (fitted.Parts.Length == 0)
        {
            fitted = FittedMeasure.Of(AdditiveMeasure.Uniform(groups.Count, 1), 0);
            if (!oneOutcome)
            {
                context.Log.FallBack(
                    $"The measure is 0 on every set of features, as when rows with different labels coincide, so all features get equal weights."
                );
            }
        }

        return MetricOf(fitted, groups, context);
    }

    /// <summary>The distance of a measure with its shortlists, or of a cheaper one if no margins make those quick enough.</summary>
    private static (Metric Metric, Shortlist[] Shortlists) MetricOf(FittedMeasure fitted, Grouping groups, FitContext context)
    {
        double power = context.Settings.Distance == DistanceKind.Mahalanobis ? 2 : context.Settings.Power;
        var metric = new Metric(context.Rule, groups, fitted.Parts, power);
        if (fitted.Shortlist is not var (part, spare))
        {
            return (metric, []);
        }

        var shortlist = new Shortlist(metric.With(part), spare, ShortlistPerNeighbor);
        if (metric.Measures.ChainCost == 0)
        {
            return (metric, [shortlist]);
        }

        var (safe, narrow) = MarginFitter.Fit(metric, shortlist, context);
        return fitted.Cheaper is null || RankingBudget.Allows(metric, safe, context) ? (metric, [safe])
            : RankingBudget.Allows(metric, narrow, context) ? (metric, [narrow])
            : MetricOf(fitted.Cheaper(), groups, context);
    }

    private static FittedMeasure OfKind(DistinctFeatures features, FitContext context) =>
        context.Settings.Measure switch
        {
            MeasureKind.Gamma or MeasureKind.Delta => DependencyFitter.Fit(features, context.Outcomes, context),
            MeasureKind.BalancedGamma => DependencyFitter.Fit(features, context.Outcomes.Balanced(), context),
            MeasureKind.Margin => LearnedMeasures.Margin(features, context),
            MeasureKind.Learned => LearnedMeasures.Learned(features, context),
            _ => LearnedMeasures.Blend(features, context),
        };

    private static FittedMeasure Custom(MonotoneMeasure measure, FitContext context)
    {
        if (measure.FeatureCount != context.Points.Columns)
        {
            throw new ArgumentException(
                Text.Of(
                    $"CustomMeasure is defined on {measure.FeatureCount} features, but the data has {context.Points.Columns}. A one-hot group counts as one feature."
                )
            );
        }

        if (MeasureWriter.ObstacleTo(measure) is { } obstacle)
        {
            context.Execution.WarnOf(FitWarningKind.CannotSave, obstacle);
        }

        return FittedMeasure.Of(measure, context.Settings.Alpha);
    }

    private static double[] BaselineWeights(FitContext context)
    {
        var (points, rule, outcomes, settings, execution) = context;
        var scores = new FeatureScores(points, rule, outcomes, execution);
        return settings.Distance switch
        {
            DistanceKind.ChiSquared => scores.ChiSquared(fromMinimum: settings.Scaling != FeatureScaling.None),
            DistanceKind.MutualInformation => scores.MutualInformation(settings.Seed),
            DistanceKind.MahalanobisMutualInformation => scores.MutualInformation(settings.Seed),
            DistanceKind.WeightedFuzzyRough => scores.SingleFeatureGamma(),
            _ => [.. rule.Scales.Select(scale => (double)Math.Sign(scale))],
        };
    }
}

/// <summary>A measure on the distinct features, with the cheaper measure that shortlists for it, if any.</summary>
internal sealed record FittedMeasure(MeasurePart[] Parts, (MeasurePart Part, int Spare)? Shortlist = null)
{
    /// <summary>Stands for a measure that is 0 on every set.</summary>
    public static FittedMeasure Zero { get; } = new([]);

    /// <summary>If set, gives the measure to use instead when this one's shortlist takes too long to rank.</summary>
    public Func<FittedMeasure>? Cheaper { get; init; }

    public static FittedMeasure Of(MonotoneMeasure measure, double alpha) =>
        measure.Total > 0 ? new([MeasurePart.Normalized(measure, alpha)]) : Zero;
}

/// <summary>Tells whether ranking a shortlist fits <see cref="DependencyPlan.RankingBudget"/>.</summary>
/// <remarks>
/// How many rows are in doubt varies tenfold between tables of one size, so it is counted on some training rows. Work is
/// counted, not timed, so the answer is the same on every machine.
/// </remarks>
internal static class RankingBudget
{
    private const int Queries = 64;

    public static bool Allows(Metric metric, Shortlist shortlist, FitContext context)
    {
        var index = new PointIndex(context.Points, metric, [shortlist]);
        var votes = new VoteRule(FitSettings.DefaultNeighbors, TieRule.All, VoteWeighting.Equal, 0);
        var searcher = index.CreateSearcher();
        searcher.Found.Stability = new VoteStability(index.RowsOfPoint, context.Outcomes, votes);
        int[] queries = [.. Sorting.Shuffled(index.Points.Rows, new Random(context.Settings.Seed)).Take(Queries)];
        foreach (int own in queries)
        {
            context.Execution.Cancellation.ThrowIfCancellationRequested();
            searcher.Found.CountedRows = point => point == own ? 0 : index.RowsOfPoint.Size(point);
            searcher.Search(index.Points[own], votes.Neighbors);
            if (searcher.Found.RankingCost > queries.Length * DependencyPlan.RankingBudget)
            {
                return false;
            }
        }

        return true;
    }
}
