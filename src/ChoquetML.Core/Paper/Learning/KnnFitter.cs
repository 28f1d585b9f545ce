using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.Paper.Search;

namespace ChoquetML.Core.Paper.Learning;

/// <summary>Fits a whole model: the space, then the distance, then the votes.</summary>
internal static class KnnFitter
{
    /// <param name="training">At least one row of finite or missing values, with labels and positive weights.</param>
    public static KnnModel Fit(TrainingRows training, FitSettings settings, Execution execution)
    {
        var (rows, categorical, outcomes) = training;
        outcomes = outcomes.WithMeanWeightOfOne();
        bool hasOneGroup = outcomes.Groups is [int first, ..] && outcomes.Groups.All(group => group == first);
        outcomes = hasOneGroup ? outcomes with { Groups = null } : outcomes;
        var space = FeatureSpace.Fit(rows, categorical, settings.Scaling, execution);
        if (settings.Whitens)
        {
            space = space.Whiten(space.Project(rows), execution);
        }

        var context = new FitContext(space.Project(rows), space.Rule, outcomes, settings, execution);
        if (hasOneGroup && settings.TriesRows)
        {
            context.Log.FallBack($"All training rows are in one group, so tuning leaves out one row at a time.");
        }

        var (metric, shortlists) = MetricFitter.Fit(context);
        execution.Report(FitProgress.Indexing, 0);
        var index = new PointIndex(context.Points, metric, shortlists);
        execution.Report(FitProgress.Indexing, 1);
        var votes = settings.Votes == VoteWeighting.Tuned ? VoteTuner.Tune(index, context) : FixedVotes(context);
        var model = new KnnModel(training with { Outcomes = outcomes }, space, index, votes, context.Log.Report)
        {
            WantedNeighbors = settings.WantedNeighbors,
        };
        foreach (var time in model.TestedTimes)
        {
            context.Log.Choose($"Later rows: past the last '{time.Name}' of training, intervals and sets go by a backtest.");
        }

        return model;
    }

    private static VoteRule FixedVotes(FitContext context)
    {
        var settings = context.Settings;
        int neighbors = Math.Min(settings.Neighbors, context.Outcomes.Count);
        if (neighbors < settings.Neighbors)
        {
            context.Log.FallBack(
                $"There are only {neighbors} training rows, so {neighbors} neighbours vote instead of {settings.Neighbors}."
            );
        }

        double[] factors = settings.Votes == VoteWeighting.ClassBalanced ? ClassBalance.OfVotes(context.Outcomes) : [];
        return new VoteRule(neighbors, settings.Ties, settings.Votes, settings.Smoothing) { ClassFactors = factors };
    }
}

/// <summary>What every step of a fit works from.</summary>
/// <param name="Points">The training rows in their final space.</param>
internal sealed record FitContext(
    RowMatrix<double> Points,
    GapRule Rule,
    Outcomes Outcomes,
    FitSettings Settings,
    Execution Execution
)
{
    public FitLog Log { get; } = new(Execution);

    public ILeftOutLoss CreateLoss() => Outcomes.Task.CreateLoss(Outcomes, Settings.Objective);
}
