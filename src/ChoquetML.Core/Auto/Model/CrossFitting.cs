using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Levels;

namespace ChoquetML.Core.Auto.Model;

/// <summary>Gets the opinions' answers for rows that they have not seen, which the blend is fitted to.</summary>
/// <remarks>
/// Leave-one-out answers come free with the fit, and serve in most tables. They flatter where a row's group stays in, or where
/// there are so many features that their weights have learned the rows. Then the whole fit is repeated on folds.
/// </remarks>
internal static class CrossFitting
{
    private const int MostRows = 50_000;
    private const int MostCells = 1_000_000;
    private const int Folds = 4;
    private const int EnoughHeldOut = 3000;
    private const int FewestRowsForEachFeature = 8;
    private const int FewFeatures = 12;

    public static (int[] Rows, RowMatrix<double> Answers) Predict(
        Sample sample,
        double[][] truth,
        FittedLearners fitted,
        LearnerFitter fitLearners,
        FitJob job
    )
    {
        int most = Math.Min(MostRows, MostCells / truth.Length);
        bool isWide = sample.Features > FewFeatures && sample.Count < FewestRowsForEachFeature * sample.Features;
        if ((sample.Groups is not null || isWide) && OnFolds(sample, truth, fitLearners, most, job) is { Count: > 0 } heldOut)
        {
            return (
                [.. heldOut.Select(row => row.Row)],
                new RowMatrix<double>(heldOut.Count, fitted.LeftOut.Columns, [.. heldOut.SelectMany(row => row.Answers)])
            );
        }

        int[] rows = Rows.Draw(sample.Count, most, job.Seed);
        return (rows, fitted.LeftOut.TakeRows(rows));
    }

    private static List<(int Row, double[] Answers)> OnFolds(
        Sample sample,
        double[][] truth,
        LearnerFitter fitLearners,
        int most,
        FitJob job
    )
    {
        int[] all = Sorting.Identity(sample.Count);
        int[] foldOf = Deal(sample.Groups ?? all, truth, job.Seed);
        var answered = new List<(int Row, double[] Answers)>();
        double[] levels = new double[sample.Features];
        for (int fold = 0; fold < Folds && answered.Count < EnoughHeldOut; fold++)
        {
            int[] heldOut = Array.FindAll(all, row => foldOf[row] == fold);
            int[] others = Array.FindAll(all, row => foldOf[row] != fold);
            var part = sample.Take(others);
            if (heldOut.Length == 0 || !part.Varies)
            {
                continue;
            }

            var learners = fitLearners(part, Rows.Take(truth, others), job.Unlogged()).Learners;
            var basePredictor = new BasePredictor(learners);
            foreach (int row in Rows.Take(heldOut, Rows.Draw(heldOut.Length, most, job.Seed)))
            {
                job.Execution.Cancellation.ThrowIfCancellationRequested();
                double[] answers = new double[learners.Kinds.Length * learners.Width];
                sample.CopyRow(row, levels);
                basePredictor.Predict(levels, answers);
                answered.Add((row, answers));
            }
        }

        return answered;
    }

    /// <summary>Deals the groups round the folds in the order of their labels, so that the folds are alike.</summary>
    private static int[] Deal(int[] groups, double[][] truth, int seed)
    {
        double LabelOf(int row) => truth.Select((column, place) => (place + 1) * column[row]).Sum();
        var inOrder = Sorting
            .Shuffled(groups.Length, new Random(seed))
            .GroupBy(row => groups[row])
            .OrderBy(group => group.Average(LabelOf));
        var foldOfGroup = inOrder.Select((group, turn) => (group.Key, turn % Folds)).ToDictionary();
        return Array.ConvertAll(groups, group => foldOfGroup[group]);
    }
}
