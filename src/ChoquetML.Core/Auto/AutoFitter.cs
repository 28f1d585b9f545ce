using ChoquetML.Core.Blending;
using ChoquetML.Core.Learning;
using ChoquetML.Core.Levels;
using ChoquetML.Core.Models;
using ChoquetML.Core.Opinions;
using ChoquetML.Core.Tasks;

namespace ChoquetML.Core.Auto;

/// <summary>Fits the self-tuning model: it cleans the rows, fits the opinions, and blends them by how they do on unseen rows.</summary>
internal static class AutoFitter
{
    private const int FewestRows = 20;

    // Each class has an effect to fit, and a vote to keep for each row.
    private const int MostClasses = 200;
    private const long MostVotes = 30_000_000;

    /// <inheritdoc cref="KnnFitter.Fit"/>
    public static IFittedModel Fit(
        Table<float> rows,
        bool[] categorical,
        Outcomes outcomes,
        FitSettings settings,
        Execution execution
    )
    {
        var job = new FitJob(execution, new FitLog(execution), settings.Seed, settings.Computation == Computation.Exact)
        {
            Omitted = settings.Omitted,
        };
        execution.Report(FitProgress.Effects, 0);
        outcomes = outcomes.WithMeanWeightOfOne();
        var distinct = DistinctRows.Of(new TrainingRows(rows, categorical, outcomes));
        var values = distinct.Values();
        var coder = RowCoder.Fit(values, categorical, execution);
        var sample = new Sample(coder.Coders, coder.Code(values, execution), distinct.Weights(), distinct.Groups());
        int[] wild = Recipe.For(outcomes, settings.Objective).WildRows(distinct.Members.GroupOf, sample, job);
        if (wild.Length > 0)
        {
            AutoNotes.WarnOfWildLabels(outcomes, wild, execution);
            outcomes = WithoutSay(outcomes, wild);
            distinct = new DistinctRows(distinct.Training with { Outcomes = outcomes }, distinct.Members);
            sample = sample with { Weights = distinct.Weights() };
        }

        var recipe = Recipe.For(outcomes, settings.Objective);
        if (ObstacleOf(sample, outcomes, recipe) is { } obstacle)
        {
            return FitTunedVotes(new TrainingRows(rows, categorical, outcomes), obstacle, settings, execution);
        }

        if (sample.HasOneGroup)
        {
            job.Log.FallBack($"All training rows are in one group, so tuning leaves single rows out instead.");
            sample = sample with { Groups = null };
        }

        AutoNotes.WarnOfRepeats(distinct, execution);
        var jury = FitJury(distinct, sample, recipe, recipe.FitPanel, job);
        job.Log.Report.Choices.AddRange(AutoNotes.Describe(jury));
        recipe.Describe(job.Log);
        return new AutoModel(distinct, settings.Objective, coder, jury, job.Log.Report);
    }

    public static KnnModel FitTunedVotes(TrainingRows training, string obstacle, FitSettings settings, Execution execution)
    {
        var simpler = KnnFitter.Fit(training.Values, training.Categorical, training.Outcomes, settings.SelfTuning(), execution);
        simpler.Report.Choices.Insert(0, $"Opinions: 100% tuned votes, because {obstacle}.");
        return simpler;
    }

    public static Jury FitJury(DistinctRows distinct, Sample sample, Recipe recipe, PanelFitter fitPanel, FitJob job)
    {
        double[][] truth = distinct.Truth(recipe);
        var fitted = fitPanel(sample, truth, job);
        var (rehearsed, answers) = Rehearser.Rehearse(sample, truth, fitted, fitPanel, job);
        var truthByRow = new Table<double>(
            rehearsed.Length,
            recipe.Width,
            [.. rehearsed.SelectMany(row => truth.Select(column => column[row]))]
        );
        var blend = recipe.FitBlend(new Rehearsal(answers, truthByRow, Rows.Take(sample.Weights, rehearsed)), job.Execution);

        var blended = new Table<double>(rehearsed.Length, recipe.Width);
        for (int row = 0; row < blended.Rows; row++)
        {
            blend.Apply(answers[row], blended[row]);
        }

        double? others = job.Has(AutoParts.EqualRows) ? EqualRowTuner.Tune(distinct, recipe, rehearsed, blended) : null;
        return new Jury(
            fitted.Panel,
            blend,
            others is null ? null : new EqualRowVote(sample.Levels, distinct.Totals, truth, others.Value),
            LeftOutAnswers.Of(rehearsed, blended)
        );
    }

    public static Outcomes WithoutSay(Outcomes outcomes, int[] rows)
    {
        double[] weights = [.. outcomes.Weights];
        Array.ForEach(rows, row => weights[row] = WildLabels.Weight);
        return outcomes with { Weights = weights };
    }

    /// <summary>Why effects and solved votes do not suit the data; null if they do.</summary>
    public static string? ObstacleOf(Sample sample, Outcomes outcomes, Recipe recipe)
    {
        var first = recipe.TruthOf(outcomes.Values[0]);
        if (Array.TrueForAll(outcomes.Values, label => recipe.TruthOf(label) == first))
        {
            return "there is only one label";
        }

        if (sample.Count < FewestRows || !sample.Varies)
        {
            return Text.Of($"there are fewer than {FewestRows} different rows");
        }

        return recipe.Width > MostClasses || (recipe.Width > 2 && (long)recipe.Width * sample.Count > MostVotes)
            ? Text.Of($"{recipe.Width:N0} classes in {sample.Count:N0} rows are too many to solve votes for")
            : null;
    }
}
