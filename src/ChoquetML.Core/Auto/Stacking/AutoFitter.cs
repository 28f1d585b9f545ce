using ChoquetML.Core.Paper.Knn;
using ChoquetML.Core.Paper.Learning;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>
/// Fits the self-tuning model: it merges equal rows, codes the features, sets outliers aside, and fits the stack.
/// </summary>
internal static class AutoFitter
{
    private const int FewestRows = 20;

    // Each class has an effect to fit, and a dual coefficient to keep for each row.
    private const int MostClasses = 200;
    private const long MostDualCoefficients = 30_000_000;

    /// <inheritdoc cref="KnnFitter.Fit"/>
    public static IFittedModel Fit(TrainingRows training, FitSettings settings, Execution execution)
    {
        var fitted = FitWithin(training, settings, execution);
        IFittedModel FitEarlier(TrainingRows rows) =>
            FitWithin(rows, settings, execution with { Warn = _ => { } }, isRough: true);
        return fitted is AutoModel auto ? auto.With(Backtester.Run(auto, FitEarlier)) : fitted;
    }

    /// <summary>A model for the period of its rows, without forecasts.</summary>
    public static IFittedModel FitWithin(TrainingRows training, FitSettings settings, Execution execution, bool isRough = false)
    {
        var job = new FitJob(execution, new FitLog(execution), settings.Seed, settings.Computation == Computation.Exact)
        {
            Omitted = settings.Omitted,
            IsRough = isRough,
        };
        execution.Report(FitProgress.Effects, 0);
        var outcomes = OutlierLabels.Restored(training.Outcomes).WithMeanWeightOfOne();
        var distinct = DistinctRows.Of(training with { Outcomes = outcomes });
        var coder = RowCoder.Fit(distinct.Training with { Values = distinct.Values() }, execution);
        var sample = distinct.SampleBy(coder, execution);
        int[] outliers = outcomes.Task is Regression ? OutlierLabels.Find(outcomes.Values, distinct.Members, sample, job) : [];
        if (outliers.Length > 0)
        {
            AutoNotes.WarnOfOutliers(outcomes, outliers, execution);
            outcomes = OutlierLabels.Downweighted(outcomes, outliers);
            distinct = new DistinctRows(distinct.Training with { Outcomes = outcomes }, distinct.Members);
            sample = sample with { Weights = distinct.Weights() };
        }

        var response = Response.For(outcomes, settings.Objective);
        if (ObstacleOf(sample, outcomes, response) is { } obstacle)
        {
            return FitTunedVotes(distinct.Training, obstacle, settings, execution);
        }

        if (sample.HasOneGroup)
        {
            job.Log.FallBack($"All training rows are in one group, so tuning leaves single rows out instead.");
            sample = sample with { Groups = null };
        }

        var stack = new StackFitter(distinct, sample, response, job).Fit();
        job.Log.Report.Choices.AddRange(AutoNotes.Describe(stack));
        response.Describe(job.Log);
        AutoNotes.DescribeRepeats(distinct, job.Log);
        return new AutoModel(distinct, settings.Objective, coder, stack, job.Log.Report);
    }

    private static KnnModel FitTunedVotes(TrainingRows training, string obstacle, FitSettings settings, Execution execution)
    {
        var simpler = KnnFitter.Fit(training, settings.SelfTuning(), execution);
        simpler.Report.Choices.Insert(0, $"Opinions: 100% tuned votes, because {obstacle}.");
        return simpler;
    }

    /// <summary>Whether a fit would fall back on tuned votes, which take a vector for a mere category.</summary>
    public static bool FallsBack(TrainingRows training, TuningObjective objective) =>
        ObstacleOf(DistinctRows.Of(training).Count, training.Outcomes, Response.For(training.Outcomes, objective)) is not null;

    /// <summary>Why the stacked model does not suit the data; null if they do.</summary>
    private static string? ObstacleOf(Sample sample, Outcomes outcomes, Response response) =>
        ObstacleOf(sample.Varies ? sample.Count : 1, outcomes, response);

    private static string? ObstacleOf(int rows, Outcomes outcomes, Response response)
    {
        var first = response.TruthOf(outcomes.Values[0]);
        if (Array.TrueForAll(outcomes.Values, label => response.TruthOf(label) == first))
        {
            return "there is only one label";
        }

        if (rows < FewestRows)
        {
            return Text.Of($"there are fewer than {FewestRows} different rows");
        }

        return response.Width > MostClasses || (response.Width > 2 && (long)response.Width * rows > MostDualCoefficients)
            ? Text.Of($"{response.Width:N0} classes in {rows:N0} rows are too many to solve votes for")
            : null;
    }
}

/// <summary>Fits the kind of model that some settings ask for.</summary>
internal static class ModelFitter
{
    /// <inheritdoc cref="KnnFitter.Fit"/>
    public static IFittedModel Fit(TrainingRows training, FitSettings settings, Execution execution) =>
        settings.IsAuto ? AutoFitter.Fit(training, settings, execution) : KnnFitter.Fit(training, settings, execution);

    public static IFittedModel Read(ModelReader reader, ModelKind kind, TrainingRows training) =>
        kind switch
        {
            ModelKind.Knn => KnnModel.Read(reader, training),
            ModelKind.Auto => AutoModel.Read(reader, training),
            _ => throw ModelReader.Damaged("its kind of model does not suit its task"),
        };
}
