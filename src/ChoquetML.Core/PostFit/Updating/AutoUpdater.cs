using ChoquetML.Core.Auto.GaussianProcesses;
using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Preprocessing;
using ChoquetML.Core.Auto.Stacking;
using ChoquetML.Core.Paper.Learning;

namespace ChoquetML.Core.PostFit.Updating;

/// <summary>Gives an <see cref="AutoModel"/> other rows. The curves and the blend are kept, unless the classes change.</summary>
internal static class AutoUpdater
{
    public static IFittedModel Update(AutoModel model, RowChange change, FitJob job)
    {
        var outcomes = change.Training.Outcomes;
        if (outcomes.Task is Regression && OutlierLabels.FindAmongLater(outcomes.Values, change.Kept.Length) is [_, ..] outliers)
        {
            AutoNotes.WarnOfOutliers(outcomes, outliers, job.Execution);
            outcomes = OutlierLabels.Downweighted(outcomes, outliers);
        }

        var distinct = DistinctRows.Of(change.Training with { Outcomes = outcomes });
        var coder = model.Coder.For(change.Training);
        var sample = distinct.SampleBy(coder, job.Execution);
        sample = sample.HasOneGroup ? sample with { Groups = null } : sample;
        var response = Response.For(outcomes, model.Objective);
        if (response.Slots.SequenceEqual(model.Response.Slots))
        {
            var points = ChangeOf(model.Distinct.Members, distinct.Members, change.Kept);
            double[][] truth = distinct.Truth(response);
            var kept = new StackedModel(
                model.Stack.Learners.For(sample, truth, points, job),
                response.Adopt(model.Stack.Blend),
                new Shrinkage(model.Stack.Shrinkage.Share, response.Baseline),
                response.FactorsAfter(model.Response, model.Stack.ClassFactors),
                model.Stack.EqualRows is { } vote
                    ? new EqualRowVote(sample.Levels, distinct.Totals, truth, vote.PriorWeight)
                    : null,
                LeftOutAfter(points, model, distinct)
            );
            return new AutoModel(distinct, model.Objective, coder, kept, job.Log.Report) { CorrectsGaps = model.CorrectsGaps };
        }

        if (AutoFitter.ObstacleOf(sample, outcomes, response) is { } obstacle)
        {
            var settings = new FitSettings { Objective = model.Objective };
            return AutoFitter.FitTunedVotes(distinct.Training, obstacle, settings, job.Execution);
        }

        FittedLearners FitLearners(Sample rows, double[][] truth, FitJob own) =>
            ClassLearners.Fit(rows, truth, own, model.Stack.Learners.Parts);
        var stack = new StackFitter(distinct, sample, response, FitLearners, job).Fit();
        var outdated = AutoNotes.Describe(model.Stack).ConvertAll(AutoNotes.TopicOf);
        job.Log.Report.Choices.RemoveAll(note => outdated.Contains(AutoNotes.TopicOf(note)));
        job.Log.Report.Choices.AddRange(AutoNotes.Describe(stack));
        return new AutoModel(distinct, model.Objective, coder, stack, job.Log.Report);
    }

    private static PointChange ChangeOf(Grouping before, Grouping after, int[] kept)
    {
        int[] placeOfOld = [.. Enumerable.Repeat(-1, before.Count)];
        var altered = new HashSet<int>();
        for (int row = 0; row < kept.Length; row++)
        {
            int old = before.GroupOf[kept[row]];
            placeOfOld[old] = after.GroupOf[row];
            if (before.Size(old) != after.Size(after.GroupOf[row]))
            {
                altered.Add(after.GroupOf[row]);
            }
        }

        int[] added = [.. Enumerable.Range(0, after.Count).Where(row => after.First(row) >= kept.Length)];
        return new PointChange(placeOfOld, added, altered);
    }

    /// <summary>The earlier model has not seen the added rows, so its answers for them join the sample, at the same rate.</summary>
    private static LeftOutPredictions LeftOutAfter(PointChange change, AutoModel earlier, DistinctRows distinct)
    {
        var (rows, answers) = earlier.Stack.LeftOut;
        int[] staying = [.. Enumerable.Range(0, rows.Length).Where(place => change.PlaceOfOld[rows[place]] >= 0)];
        int count = (int)Math.Ceiling((double)change.Added.Length * rows.Length / earlier.Distinct.Count);
        int[] added = Rows.Take(change.Added, Rows.Draw(change.Added.Length, count, seed: 0));
        var predictor = new AutoPredictor(earlier);
        double[] values =
        [
            .. answers.TakeRows(staying).Values,
            .. added.SelectMany(row =>
                predictor.Blend(distinct.Training.QueryFor(earlier.Training, distinct.Members.First(row))).ToArray()
            ),
        ];
        return LeftOutPredictions.Of(
            [.. staying.Select(place => change.PlaceOfOld[rows[place]]), .. added],
            new RowMatrix<double>(staying.Length + added.Length, answers.Columns, values),
            rows.Length
        );
    }
}
