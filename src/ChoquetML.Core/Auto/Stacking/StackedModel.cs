using ChoquetML.Core.Auto.Blending;
using ChoquetML.Core.Auto.Learners;

namespace ChoquetML.Core.Auto.Stacking;

/// <summary>A stacked model (Wolpert, 1992): all that decides a prediction.</summary>
/// <param name="Shrinkage">How far the blend is drawn towards the baseline.</param>
/// <param name="ClassFactors">What each class's probability is multiplied by on its way to a score.</param>
/// <param name="EqualRows">The vote of the rows that equal a query, if repeats in training showed it to help.</param>
/// <param name="LeftOut">How the blend did on rows that it had not seen.</param>
internal sealed record StackedModel(
    BaseLearners Learners,
    IBlend Blend,
    Shrinkage Shrinkage,
    double[] ClassFactors,
    EqualRowVote? EqualRows,
    LeftOutPredictions LeftOut
)
{
    public static StackedModel Read(ModelReader reader, Response response, DistinctRows distinct, RowCoder coder)
    {
        double[][] levels = coder.Code(distinct.Values(), Execution.Serial).Levels;
        return new StackedModel(
            response.ReadLearners(reader, coder, levels),
            response.ReadBlend(reader),
            new Shrinkage(reader.Version < 3 ? 0 : reader.Number("share of the baseline", 0, 1), response.Baseline),
            response.ReadFactors(reader),
            reader.Flag("equal rows")
                ? new EqualRowVote(levels, distinct.Totals, distinct.Truth(response), reader.Number("equal rows"))
                : null,
            LeftOutPredictions.Read(reader, distinct.Count, response.Width)
        );
    }

    public void Write(ModelWriter writer)
    {
        Learners.Write(writer);
        Blend.Write(writer);
        writer.Number(Shrinkage.Share);
        writer.Array<double>(ClassFactors);
        writer.Flag(EqualRows is not null);
        if (EqualRows is not null)
        {
            writer.Number(EqualRows.PriorWeight);
        }

        LeftOut.Write(writer);
    }
}

/// <summary>
/// Bayesian model averaging (Hoeting and others, 1999) of the blend with the baseline, which ignores the features. Where rows
/// that were left out do not show that the features say anything, the model answers as if they did not.
/// </summary>
/// <param name="Share">The baseline's share in every answer.</param>
/// <param name="Baseline">The class shares, or the mean.</param>
internal sealed record Shrinkage(double Share, double[] Baseline)
{
    /// <summary>With this much evidence the baseline has no share worth keeping.</summary>
    public const double DecisiveEvidence = 12;

    // The blend is fitted to the rows that it is judged on, and a short table of noise can gain a few units by chance.
    private const double EvidenceOfChance = 5;

    /// <param name="evidence">The logarithm of how much likelier the left-out labels are under the blend.</param>
    public static Shrinkage Given(double evidence, double[] baseline) =>
        new(evidence < DecisiveEvidence ? 1 - Posterior(evidence) : 0, baseline);

    /// <summary>The probability that something is more than chance.</summary>
    public static double Posterior(double evidence) => LogOdds.ToProbability(evidence - EvidenceOfChance);

    public void ApplyInplace(Span<double> answer)
    {
        for (int place = 0; place < answer.Length; place++)
        {
            answer[place] += Share * (Baseline[place] - answer[place]);
        }
    }
}
