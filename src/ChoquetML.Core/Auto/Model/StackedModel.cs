using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Levels;
using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Core.Auto.Model;

/// <summary>A stacked model (Wolpert, 1992): all that decides a prediction.</summary>
/// <param name="Learners">The opinions.</param>
/// <param name="Blend">How they are put together.</param>
/// <param name="Shrinkage">How far the blend is drawn towards the baseline.</param>
/// <param name="ClassFactors">What each class's probability is multiplied by on its way to a score.</param>
/// <param name="EqualRows">The say of the rows that equal a query, if repeats in training showed it to help.</param>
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
    public static StackedModel Read(
        ModelReader reader,
        Response response,
        DistinctRows distinct,
        RowCoder coder,
        double[][] levels
    ) =>
        new(
            response.ReadLearners(reader, coder, levels),
            response.ReadBlend(reader),
            new Shrinkage(reader.Version < 3 ? 0 : reader.Number("share of the baseline", 0, 1), response.Baseline),
            response.ReadFactors(reader),
            reader.Flag("equal rows")
                ? new EqualRowVote(levels, distinct.Totals, distinct.Truth(response), reader.Number("equal rows"))
                : null,
            LeftOutPredictions.Read(reader, distinct.Count, response.Width)
        );

    public void Write(ModelWriter writer)
    {
        Learners.Write(writer);
        Blend.Write(writer);
        writer.Number(Shrinkage.Share);
        writer.Array<double>(ClassFactors);
        writer.Flag(EqualRows is not null);
        if (EqualRows is not null)
        {
            writer.Number(EqualRows.Others);
        }

        LeftOut.Write(writer);
    }
}
