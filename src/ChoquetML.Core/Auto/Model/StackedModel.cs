using ChoquetML.Core.Auto.Learners;
using ChoquetML.Core.Auto.Stacking;

namespace ChoquetML.Core.Auto.Model;

/// <summary>All that decides a prediction.</summary>
/// <param name="Learners">The opinions.</param>
/// <param name="Blend">How they are put together.</param>
/// <param name="EqualRows">The say of the rows that equal a query, if repeats in training showed it to help.</param>
/// <param name="LeftOut">How the blend did on rows that it had not seen.</param>
internal sealed record StackedModel(BaseLearners Learners, IBlend Blend, EqualRowVote? EqualRows, LeftOutPredictions LeftOut)
{
    public static StackedModel Read(ModelReader reader, Response response, DistinctRows distinct, double[][] levels) =>
        new(
            response.ReadLearners(reader, levels),
            response.ReadBlend(reader),
            reader.Flag("equal rows")
                ? new EqualRowVote(levels, distinct.Totals, distinct.Truth(response), reader.Number("equal rows"))
                : null,
            LeftOutPredictions.Read(reader, distinct.Count, response.Width)
        );

    public void Write(ModelWriter writer)
    {
        Learners.Write(writer);
        Blend.Write(writer);
        writer.Flag(EqualRows is not null);
        if (EqualRows is not null)
        {
            writer.Number(EqualRows.Others);
        }

        LeftOut.Write(writer);
    }
}
