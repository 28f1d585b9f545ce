using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Levels;
using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Core.Auto.Model;

/// <summary>
/// Stacked generalisation (Wolpert, 1992): fits the base learners, and blends them by their predictions for rows that they have
/// not seen.
/// </summary>
/// <remarks>
/// Leave-one-out predictions come free with the fit, but each row has had a part in the gaps, the weights and the choice of
/// terms. Where that could account for much of what they show, the whole fit is repeated on folds instead.
/// </remarks>
internal sealed class StackFitter(DistinctRows distinct, Sample sample, Response response, LearnerFitter fitLearners, FitJob job)
{
    // A value that is tuned to noise makes the labels seem up to this much likelier, as a logarithm.
    private const double EvidenceOfTunedValue = 0.3;

    private const int FewestRowsForEachTunedValue = 4;

    private readonly double[][] _truth = distinct.Truth(response);

    public StackedModel Fit()
    {
        var fitted = fitLearners(sample, _truth, job);
        var blended = Blend(CrossFitting.LeaveOneOut(sample, _truth, fitted, job));
        if (MayFlatter(fitted.Learners, blended) && CrossFitting.OnFolds(sample, _truth, fitLearners, job) is { } onFolds)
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
            LeftOutPredictions.Of(outOfFold.Rows, answers, LeftOutPredictions.RowsFor(response))
        );
    }

    private bool MayFlatter(BaseLearners learners, BlendedRows blended)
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
