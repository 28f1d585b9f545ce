using ChoquetML.Core.Auto.Blending;
using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Common.Folds;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>
/// Stacked generalisation (Wolpert, 1992): fits the base learners, and blends them by their predictions for rows that they have
/// not seen.
/// </summary>
/// <remarks>
/// Leave-one-out predictions come free with the fit, but each row has had a part in the gaps, the weights and the choice of
/// terms. Where that could account for much of what they show, the whole fit is repeated on folds instead.
/// </remarks>
internal sealed class StackFitter(DistinctRows distinct, Sample sample, Response response, FitJob job)
{
    // A value that is tuned to noise makes the labels seem up to this much likelier, as a logarithm.
    private const double EvidenceOfTunedValue = 0.3;

    private const int FewestRowsForEachTunedValue = 4;

    private readonly double[][] _truth = distinct.Truth(response);

    public StackedModel Fit()
    {
        var fitted = response.FitLearners(sample, _truth, job);
        var blended = Blend(CrossFitting.LeaveOneOut(sample, _truth, fitted, job));
        if (
            !job.IsRough
            && MayBeOptimistic(fitted.Learners, blended)
            && CrossFitting.OnFolds(sample, _truth, response, job) is { } onFolds
        )
        {
            blended = Blend(onFolds);
        }

        var (blend, outOfFold, answers, evidence) = blended;
        double[] factors = response.FactorsGiven(outOfFold, answers);
        var shrinkage = Shrinkage.Given(evidence, response.Baseline);
        for (int row = 0; row < answers.Rows; row++)
        {
            shrinkage.ApplyInplace(answers[row]);
        }

        double? others = job.Has(AutoParts.EqualRows) ? EqualRowTuner.Tune(distinct, response, outOfFold.Rows, answers) : null;
        return new StackedModel(
            fitted.Learners,
            blend,
            shrinkage,
            factors,
            others is null ? null : new EqualRowVote(sample.Levels, distinct.Totals, _truth, others.Value),
            LeftOutPredictions.Of(outOfFold.Rows, answers, response)
        );
    }

    private bool MayBeOptimistic(BaseLearners learners, BlendedRows blended)
    {
        int tuned = learners.Parts.TunedValues;
        return sample.Groups is not null
            || sample.Count < FewestRowsForEachTunedValue * tuned
            || (blended.Evidence > 0 && blended.Evidence < Shrinkage.DecisiveEvidence + (EvidenceOfTunedValue * tuned));
    }

    private BlendedRows Blend(OutOfFoldPredictions outOfFold)
    {
        var blend = response.FitBlend(outOfFold, job.Execution);
        var answers = new RowMatrix<double>(outOfFold.Rows.Length, response.Width);
        double[] baseline = response.Baseline;
        double loss = 0;
        double lossOfBaseline = 0;
        for (int row = 0; row < answers.Rows; row++)
        {
            blend.Apply(outOfFold.Answers[row], answers[row]);
            loss += outOfFold.Weights[row] * response.Loss(outOfFold.Truth[row], answers[row]);
            lossOfBaseline += outOfFold.Weights[row] * response.Loss(outOfFold.Truth[row], baseline);
        }

        return new BlendedRows(blend, outOfFold, answers, response.Evidence(loss, lossOfBaseline, answers.Rows));
    }

    /// <summary>A blend, its answers for the rows that it was fitted to, and the evidence that they beat the baseline.</summary>
    private sealed record BlendedRows(IBlend Blend, OutOfFoldPredictions OutOfFold, RowMatrix<double> Answers, double Evidence);
}

/// <summary>The base learners' predictions for rows that they have not seen, as scikit-learn's cross_val_predict gives them.</summary>
internal static class CrossFitting
{
    private const int MostRows = 50_000;
    private const int MostCells = 1_000_000;
    private const int Folds = 4;
    private const int EnoughHeldOut = 3000;

    /// <summary>Those that came with the fit.</summary>
    public static OutOfFoldPredictions LeaveOneOut(Sample sample, double[][] truth, FittedLearners fitted, FitJob job)
    {
        int[] rows = Rows.Draw(sample.Count, MostRowsFor(truth), job.Seed);
        return Of(sample, truth, rows, fitted.LeftOut.TakeRows(rows));
    }

    /// <summary>Those of fitting anew for each fold. Null if no fold leaves rows to learn from.</summary>
    public static OutOfFoldPredictions? OnFolds(Sample sample, double[][] truth, Response response, FitJob job)
    {
        int[] all = Sorting.Identity(sample.Count);
        int[] foldOf = FoldsOf(sample, truth, job.Seed);
        var answered = new List<(int Row, double[] Answers)>();
        for (int fold = 0; fold < Folds && answered.Count < EnoughHeldOut; fold++)
        {
            int[] heldOut = Array.FindAll(all, row => foldOf[row] == fold);
            int[] others = Array.FindAll(all, row => foldOf[row] != fold);
            var part = sample.Take(others);
            if (heldOut.Length == 0 || !part.Varies)
            {
                continue;
            }

            var learners = response
                .FitLearners(part, Rows.Take(truth, others), job.Unlogged() with { IsRough = sample.Groups is not null })
                .Learners;
            var basePredictor = new BasePredictor(learners);
            foreach (int row in Rows.Take(heldOut, Rows.Draw(heldOut.Length, MostRowsFor(truth), job.Seed)))
            {
                job.Execution.Cancellation.ThrowIfCancellationRequested();
                double[] answers = new double[learners.Kinds.Length * learners.Width];
                basePredictor.Predict(sample.RowAt(row), answers);
                answered.Add((row, answers));
            }
        }

        if (answered is not [var first, ..])
        {
            return null;
        }

        var pooled = new RowMatrix<double>(answered.Count, first.Answers.Length, [.. answered.SelectMany(row => row.Answers)]);
        return Of(sample, truth, [.. answered.Select(row => row.Row)], pooled);
    }

    private static int MostRowsFor(double[][] truth) => Math.Min(MostRows, MostCells / truth.Length);

    private static OutOfFoldPredictions Of(Sample sample, double[][] truth, int[] rows, RowMatrix<double> answers) =>
        new(
            rows,
            answers,
            new RowMatrix<double>(rows.Length, truth.Length, [.. rows.SelectMany(row => truth.Select(column => column[row]))]),
            Rows.Take(sample.Weights, rows)
        );

    private static int[] FoldsOf(Sample sample, double[][] truth, int seed)
    {
        double[] labels = [.. truth[0].Select((_, row) => truth.Select((column, place) => (place + 1) * column[row]).Sum())];
        object?[]? groups = sample.Groups?.Cast<object?>().ToArray();
        int folds = Math.Min(Folds, sample.Groups?.Distinct().Count() ?? sample.Count);
        return FoldAssignment.AssignByRank(labels, groups, folds, seed);
    }
}
