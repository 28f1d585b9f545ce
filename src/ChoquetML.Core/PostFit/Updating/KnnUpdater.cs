using ChoquetML.Core.Paper.FuzzyRough;
using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.Paper.Search;

namespace ChoquetML.Core.PostFit.Updating;

/// <summary>Indexes other rows under a <see cref="KnnModel"/>'s distance, with no new fit.</summary>
internal static class KnnUpdater
{
    public static KnnModel Update(KnnModel model, RowChange change, Execution execution)
    {
        var log = new FitLog(execution, model.Report);
        log.Choose($"Rows: some were added or removed after the fit, which the scaling and the measure are from.");
        var training = change.Training;
        var (metric, places) = model.OnDemand is { } measure
            ? WithoutRemovedRows(model, measure, change, log)
            : (model.Index.Metric, []);
        var index = new PointIndex(model.Space.Project(training.Values), metric, model.Index.Shortlists);
        int neighbors = Math.Min(model.WantedNeighbors, training.Outcomes.Count);
        var votes = ForClassesOf(training.Outcomes, model.Votes) with { Neighbors = neighbors };
        return new KnnModel(training, model.Space, index, votes, log.Report)
        {
            WantedNeighbors = model.WantedNeighbors,
            PlacesInMeasure = places,
        };
    }

    /// <summary>Whatever depends on the sizes of the classes follows them.</summary>
    private static VoteRule ForClassesOf(Outcomes outcomes, VoteRule rule)
    {
        if (rule.Weighting == VoteWeighting.ClassBalanced)
        {
            return rule with { ClassFactors = ClassBalance.OfVotes(outcomes) };
        }

        if (rule.PriorVotes.Length == 0 || rule.ClassFactors.Length == 0)
        {
            return rule;
        }

        var objective = Array.TrueForAll(rule.ClassFactors, factor => factor == 1)
            ? TuningObjective.LogLoss
            : TuningObjective.BalancedAccuracy;
        double prior = rule.PriorVotes.Zip(rule.ClassFactors, (votes, factor) => votes / factor).Sum();
        return new ClassLoss(outcomes, objective).WithPrior(rule, prior, new FitLog(Execution.Serial));
    }

    /// <summary>An on-demand measure is made of the rows of the fit, so a removed row must leave it too.</summary>
    private static (Metric Metric, int[] Places) WithoutRemovedRows(
        KnnModel model,
        OnDemandMeasure measure,
        RowChange change,
        FitLog log
    )
    {
        var (system, anchors, kind) = measure.Dependency;
        var metric = model.Index.Metric;
        int[] before = model.PlacesInMeasure.Length > 0 ? model.PlacesInMeasure : PlacesAtFit(model, measure.Dependency);
        int[] places = [.. Rows.Take(before, change.Kept), .. Enumerable.Repeat(-1, change.AddedCount)];
        int[] staying = [.. Sorting.Identity(system.Rows).Except(before.Except(places))];
        if (staying.Length == system.Rows)
        {
            return (metric, places);
        }

        int[] moved = Sorting.PlacesOf(staying, system.Rows);
        var kept = anchors
            .Rows.Zip(anchors.Weights, (row, weight) => (Row: moved[row], Weight: weight))
            .Where(anchor => anchor.Row >= 0)
            .ToArray();
        var keptAnchors = new Anchors([.. kept.Select(anchor => anchor.Row)], [.. kept.Select(anchor => anchor.Weight)]);
        if (
            kept.Length > 0
            && system.Take(staying) is { } rest
            && new OnDemandMeasure(new Dependency(rest, keptAnchors, kind)) is { Total: > 0 } smaller
        )
        {
            var part = MeasurePart.Normalized(smaller, metric.Measures.Parts[0].Alpha);
            return (metric.With(part), Array.ConvertAll(places, place => place >= 0 && place < moved.Length ? moved[place] : -1));
        }

        log.FallBack($"Too few of the rows that the measure was made of are left, so all features get equal weights.");
        return (metric.With(MeasurePart.Normalized(AdditiveMeasure.Uniform(system.Features, 1), 0)), []);
    }

    private static int[] PlacesAtFit(KnnModel model, Dependency dependency)
    {
        var points = model.Space.Project(model.Training.Values);
        var features = DistinctFeatures.Of(points, model.Space.Rule, dependency.Kind.Distance == SubsetDistance.Chebyshev);
        return dependency.System.PlacesOf(features, model.Training.Outcomes);
    }
}
